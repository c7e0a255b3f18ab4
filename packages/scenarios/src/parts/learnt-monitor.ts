import type { Measured } from '@residua/core';
import { inParallel } from '@residua/detectors';
import { type FitMonitorOptions, fitMonitor, monitor } from '@residua/monitor';
import { map, type Observable, pipe, toArray } from 'rxjs';
import { MOST, requireAtMost } from '../format/limits.js';
import { choice, rate, whole } from '../format/shapes.js';
import { lastOf } from './last-of.js';
import type { BuiltPart, Definitions, PartContext } from './part.js';

type MonitorOptions = Pick<FitMonitorOptions, 'falseAlarmRate' | 'threshold'> & { readonly simulate?: number };

const USUAL_STEPS = 5000;

function build({ simulate = USUAL_STEPS, ...options }: MonitorOptions, context: PartContext): BuiltPart {
  // A line's suspects are stages, of which the monitor knows nothing.
  context.model();
  requireAtMost('simulate', simulate, MOST.fitted);
  const healthy = context.healthy(simulate) as Observable<Measured>;
  const rows = lastOf(
    healthy.pipe(
      map(({ y }) => y),
      toArray(),
    ),
  );
  const columns = rows[0].map((_, output) => `y${output + 1}`);
  const model = fitMonitor({ columns, rows }, options);
  const outputs = model.channels.map(name => columns.indexOf(name));

  // In a branch, so that its residual does not take the place of the estimator's.
  const branch = pipe(
    map(({ y }: Measured) => ({ y: outputs.map(output => y[output]) })),
    monitor(model),
    map(({ score, alarm, suspects }) => ({ score, alarm, suspects: suspects.map(channel => outputs[channel]) })),
  );
  return {
    operator: inParallel<Measured>({ monitor: branch }),
    figures: () => ({
      'false alarms out of sample': model.measuredFalseAlarmRate,
      'smallest bias on each output': model.columns.map(column => column.smallestBias ?? Number.NaN),
    }),
  };
}

export function learntMonitor(): Definitions<BuiltPart> {
  return {
    monitor: {
      description: 'The learnt monitor, fitted to the readings of a healthy run. It uses no model.',
      options: {
        falseAlarmRate: rate(),
        threshold: choice('Default empirical.', 'empirical', 'moments'),
        simulate: whole(`How many healthy steps to fit it to. Default ${USUAL_STEPS}.`, 1),
      },
      build,
    },
  };
}
