import { checkModel, type Residual } from '@residua/core';
import {
  chiSquare,
  cusum,
  type MomentDetectorOptions,
  mewma,
  momentDetector,
  replayDetector,
  residualMoments,
  setMembership,
  type Tested,
  tooQuiet,
  windowedChiSquare,
  zonotopicReplayDetector,
} from '@residua/detectors';
import { Matrix } from 'ml-matrix';
import { map, type Observable, type OperatorFunction, range } from 'rxjs';
import { MOST, requireAtMost } from '../format/limits.js';
import { falseAlarms, flag, number, rate, vector, whole } from '../format/shapes.js';
import { lastOf } from './last-of.js';
import type { BuiltPart, Definitions, PartContext, PartOperator } from './part.js';

/** A test's limit is its statistic over its score, on any residual that is large enough to move it. */
function withLimit<Options>(make: (options: Options, context: PartContext) => OperatorFunction<Residual, Tested>) {
  return (options: Options & { readonly window?: number }, context: PartContext): BuiltPart => {
    const operator = make(options, context);
    function figures(): { limit: number | string } {
      const { rows } = checkModel(context.model()).C;
      const frame = { residual: new Array<number>(rows).fill(100), residualCovariance: Matrix.eye(rows).to2DArray() };
      const { statistic, score } = lastOf(
        range(options.window ?? 1).pipe(
          map(() => frame),
          operator,
        ),
      );
      return { limit: statistic && score ? statistic / score : 'learnt from the first frames' };
    }
    return { operator, figures };
  };
}

function moments({ simulate, ...options }: MomentDetectorOptions & { simulate?: number }, context: PartContext) {
  if (simulate === undefined) return momentDetector(options);
  requireAtMost('simulate', simulate, MOST.simulated);
  const { order, ...rest } = options;
  const healthy = context.healthy(simulate) as Observable<Residual>;
  return momentDetector({ ...rest, moments: lastOf(healthy.pipe(residualMoments({ order }))) });
}

export function residualDetectors(): Definitions<PartOperator | BuiltPart> {
  const falseAlarmRate = rate();
  const windowed = {
    options: { window: whole('How many frames are judged together.', 1), falseAlarmRate },
    required: ['window', 'falseAlarmRate'],
  };
  const echo = flag('Also test that u is the last command. Default true.');

  return {
    chiSquare: {
      description: "Tests each residual's energy.",
      options: { falseAlarmRate },
      required: ['falseAlarmRate'],
      build: withLimit(chiSquare),
    },
    windowedChiSquare: { description: 'The same, over a window.', ...windowed, build: withLimit(windowedChiSquare) },
    tooQuiet: { description: 'Finds residuals that are smaller than noise.', ...windowed, build: tooQuiet },
    cusum: {
      description: 'Finds a lasting rise in energy.',
      options: { ...falseAlarms(), shift: number('Default 1.') },
      build: withLimit(cusum),
    },
    mewma: {
      description: 'Finds a small, lasting bias.',
      options: { ...falseAlarms(), weight: number('Default 0.2.') },
      build: withLimit(mewma),
    },
    momentDetector: {
      description: 'A limit that holds for every law with the same moments. Give one of moments, simulate and learn.',
      options: {
        falseAlarmRate,
        moments: vector('The raw moments of the healthy energy.'),
        simulate: whole('Take them from this many healthy simulated steps.', 1),
        learn: whole('Take them from this many first frames.', 1),
        order: whole('How many moments to take. Default 4.', 1),
        confidence: number('Leave a margin for moments from few samples.'),
      },
      required: ['falseAlarmRate'],
      build: withLimit(moments),
    },
    setMembership: { description: 'Alarms when the residual leaves its set.', options: {}, build: setMembership },
    replayDetector: {
      description: 'Tests a shaped or white watermark.',
      options: { falseAlarmRate, echo },
      required: ['falseAlarmRate'],
      build: (options: { falseAlarmRate: number }) => ({
        operator: replayDetector(options),
        figures: () => ({ limit: -Math.log(options.falseAlarmRate) }),
      }),
    },
    zonotopicReplayDetector: {
      description: 'Alarms when the zonotopic watermark leaves its set.',
      options: { echo },
      build: zonotopicReplayDetector,
    },
  };
}
