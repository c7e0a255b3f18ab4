import { checkOptions, type Model, requireBetween } from '@residua/core';
import { congruence, covarianceRoot, solveSemidefinite, symmetricEigen, symmetrise } from '@residua/math';
import type { Matrix } from 'ml-matrix';
import type { LoopDesign } from './control-loop.js';
import { expectedDelay } from './rehearse.js';
import {
  carried,
  price,
  type ReplayLoop,
  replayLoop,
  replaySpread,
  settled,
  type WatermarkBudget,
} from './replay-loop.js';
import { completeDesign, MOST_BOOST, requireCorrelation, type WatermarkDesign } from './watermark-design.js';

/** What `designShapedWatermark` may spend, and how. */
export interface ShapedWatermarkBudget extends WatermarkBudget {
  /** How alike one sign is to the next: it flips with chance `(1 − correlation) / 2`. By default the quickest. */
  readonly correlation?: number;
  /**
   * Raise the signal by this factor while a replay is suspected, and keep it lower otherwise, for the same mean cost.
   * Default 1; 4 cuts the delay of a faint watermark severalfold, for short bursts in healthy running.
   */
  readonly boost?: number;
}

const CORRELATIONS = [-0.8, -0.5, 0, 0.2, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95];

/** The `d` with the largest `tr(Σ⁻¹U) = dᵀG d` at the cost `dᵀH d`: the top generalised eigenvector of `(G, H)`. */
function loudestDirection(loop: ReplayLoop, correlation: number): Matrix {
  const { B, C, cut, sigma } = loop;
  const heard = settled(cut.transpose(), symmetrise(C.transpose().mmul(solveSemidefinite(sigma, C))));
  const lingering = cut.mmul(carried(cut, B, correlation)).mul(2);
  const G = symmetrise(B.transpose().mmul(heard).mmul(lingering.add(B)));
  const H = price(loop, correlation);
  const unitCost = solveSemidefinite(H, covarianceRoot(H));
  const { vectors } = symmetricEigen(congruence(unitCost.transpose(), G));
  const d = unitCost.mmul(vectors.getColumnVector(vectors.columns - 1));
  return d.mul(Math.sqrt(loop.meanExtraCost) * (d.sum() < 0 ? -1 : 1));
}

/**
 * Designs `ξ = d·s` with `s = ±1`: `d` is the direction that a replay shows most for its cost, and the sign's
 * correlation is the one with the least simulated delay.
 */
export function designShapedWatermark(
  model: Model,
  design: LoopDesign,
  budget: ShapedWatermarkBudget,
): WatermarkDesign {
  checkOptions('designShapedWatermark', budget, ['extraCost', 'correlation', 'boost', 'on']);
  const loop = replayLoop(model, design, budget);
  const boost = requireBetween('boost', budget.boost ?? 1, 1, MOST_BOOST);
  const candidates = budget.correlation === undefined ? CORRELATIONS : [requireCorrelation(budget.correlation)];
  const { shape, law } = candidates
    .map(correlation => {
      const [shape, law] = [loudestDirection(loop, correlation), { signal: 'binary', correlation, boost: 1 } as const];
      // A boosted signal is ranked as a steady one between its two levels, which saves calibrating each candidate.
      const typical = shape.clone().mul(Math.sqrt(boost));
      return { shape, law, delay: expectedDelay(loop, typical, replaySpread(loop, typical, correlation), law) };
    })
    .reduce((best, other) => (other.delay < best.delay ? other : best));
  return completeDesign(loop, shape, { ...law, boost });
}
