import { checkOptions, type Model, requireOneOf } from '@residua/core';
import { Matrix } from 'ml-matrix';
import type { LoopDesign } from './control-loop.js';
import { replayLoop, type WatermarkBudget } from './replay-loop.js';
import { completeDesign, type WatermarkDesign } from './watermark-design.js';

/** What `designWhiteWatermark` may spend, and on which signal. */
export interface WhiteWatermarkBudget extends WatermarkBudget {
  /** `binary`, the default, is ±1 and so has a bound; `gaussian` is the classical choice. */
  readonly signal?: 'binary' | 'gaussian';
}

/** Designs the baseline: an independent white signal on every input, each with an equal share of the budget. */
export function designWhiteWatermark(model: Model, design: LoopDesign, budget: WhiteWatermarkBudget): WatermarkDesign {
  checkOptions('designWhiteWatermark', budget, ['extraCost', 'signal', 'on']);
  const signal = requireOneOf('signal', budget.signal ?? 'binary', ['binary', 'gaussian']);
  const loop = replayLoop(model, design, budget);
  const share = loop.meanExtraCost / loop.B.columns;
  const shape = Matrix.diag(loop.inputWeight.diag().map(weight => Math.sqrt(share / weight)));
  return completeDesign(loop, shape, { signal, correlation: 0, boost: 1 });
}
