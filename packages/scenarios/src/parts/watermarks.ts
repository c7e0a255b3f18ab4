import {
  designShapedWatermark,
  designWhiteWatermark,
  designZonotopicWatermark,
  type LoopDesign,
  loggedWatermark,
  type ShapedWatermarkBudget,
  shapedWatermark,
  type WatermarkDesign,
  type WatermarkOptions,
  type WhiteWatermarkBudget,
  whiteWatermark,
  type ZonotopicWatermarkOptions,
  type ZonotopicWatermarkTuning,
  zonotopicWatermark,
} from '@residua/operators';
import { belief, choice, flag, limits, matrix, number, whole } from '../format/shapes.js';
import { type BuiltPart, type Definitions, lacking, type PartContext } from './part.js';

type Running = Pick<WatermarkOptions, 'limits' | 'initial'>;

function loopOf({ gains }: PartContext): LoopDesign {
  return gains?.L && gains.Q
    ? (gains as LoopDesign)
    : lacking('a controller of type designLqg, designMlqg or designLqz');
}

/** A scenario holds no key, so outside a simulation it can only follow a watermark that was logged. */
function random(
  inject: typeof shapedWatermark,
  design: WatermarkDesign,
  { limits, initial }: Running,
  context: PartContext,
): BuiltPart {
  return {
    operator: context.logged
      ? loggedWatermark(design, { initial })
      : inject(design, { limits: limits ?? context.plant.limits, initial }),
    design,
    figures: () => ({
      shape: design.shape,
      correlation: design.correlation,
      'mean extra cost of a step': design.meanExtraCost,
      'expected steps to catch a replay': design.expectedDelay,
    }),
  };
}

export function watermarks(): Definitions<BuiltPart> {
  const budget = {
    extraCost: number("What it may add to the controller's cost."),
    limits: limits(),
    initial: belief(),
  };
  return {
    shapedWatermark: {
      description: 'Random signs in the direction that a replay shows most. Test it with replayDetector.',
      options: {
        ...budget,
        correlation: number('How alike one sign is to the next. By default the quickest.'),
        boost: number('How many times louder it may grow under suspicion. Default 1.'),
      },
      required: ['extraCost'],
      build({ limits, initial, ...tuning }: ShapedWatermarkBudget & Running, context) {
        const design = designShapedWatermark(context.model(), loopOf(context), { ...tuning, on: context.on });
        return random(shapedWatermark, design, { limits, initial }, context);
      },
    },
    whiteWatermark: {
      description: 'White noise on every input. Test it with replayDetector.',
      options: { ...budget, signal: choice('Its law.', 'binary', 'gaussian') },
      required: ['extraCost'],
      build({ limits, initial, ...tuning }: WhiteWatermarkBudget & Running, context) {
        const design = designWhiteWatermark(context.model(), loopOf(context), { ...tuning, on: context.on });
        return random(whiteWatermark, design, { limits, initial }, context);
      },
    },
    zonotopicWatermark: {
      description: 'The watermark of Trapiello and Puig. Test it with zonotopicReplayDetector.',
      options: {
        M: matrix("The signal's dynamics under a replay."),
        tight: flag('Count the sensor noise once, for a smaller set.'),
        limits: limits(),
        rearmAfter: whole('Start afresh this many frames after an alarm.'),
        trustInput: flag("Take each frame's u for what was applied."),
      },
      required: ['M'],
      build({ M, tight, ...options }: ZonotopicWatermarkTuning & ZonotopicWatermarkOptions, context) {
        const design = designZonotopicWatermark(context.model(), loopOf(context), { M, tight });
        return {
          operator: zonotopicWatermark(design, { limits: context.plant.limits, ...options }),
          design,
          figures: () => ({
            G: design.G,
            'error radius': design.errorRadius,
            'extra cost over sets': design.performanceLoss,
            'half-widths of a healthy signal': design.signalSet.halfWidths(),
          }),
        };
      },
    },
  };
}
