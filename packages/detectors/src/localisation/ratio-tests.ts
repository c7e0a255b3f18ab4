import { requireBetween } from '@residua/core';
import { chiSquareThreshold, multiply } from '@residua/math';
import { checkFalseAlarms, type FalseAlarms } from '../statistics/false-alarms.js';
import { perDegrees } from '../statistics/per-degrees.js';
import { type Blame, type Localised, localised } from './localised.js';
import { accumulate, follow, freshMemory, misfit, type RatioMemory } from './ratio-memory.js';
import type { RatioModel } from './ratio-model.js';
import { type Sight, USUAL_SIGHT } from './sight.js';

export interface RatioOptions extends FalseAlarms {
  /** The newest frame's share of the average, from 0.01 to 1. Less finds a smaller bias, later. Default 0.1. */
  readonly weight?: number;
}

/** What one frame says of each group. */
export interface Evidence {
  /** `FᵀΣ⁻¹r`, for the group's signature `F`. */
  readonly scores: readonly number[][];
  /** Left out where the frame shows every group as well as usual. */
  readonly sights?: readonly Sight[] | undefined;
}

/** The most standard deviations that one frame adds to the average, so that a wild reading is soon forgotten. */
const WILDEST = 100;

/** A group whose statistic is this close to the leader's is over a seventh as likely, and so still a suspect. */
const CLOSE = 4;

/** Gaps change how one group's bias shows in the others, so a further group must then explain this share as much. */
const BEYOND_GAPS = 0.1;

// Array.prototype.flat takes many times as long.
const joined = (lists: readonly number[][]): number[] => ([] as number[]).concat(...lists);

/** Each group's generalised likelihood ratio, for the latest frame and for a moving average, under one rate. */
export class RatioTests {
  readonly weight: number;
  private readonly limitFor: (degrees: number) => number;
  private readonly usualLimits: readonly (number | null)[];

  constructor(
    private readonly name: string,
    private readonly model: RatioModel,
    options: RatioOptions,
  ) {
    const { rate, byRunLength } = checkFalseAlarms(name, options);
    this.weight = requireBetween('weight', options.weight ?? 0.1, 0.01, 1);
    const level = model.level(this.weight, rate, byRunLength);
    this.limitFor = perDegrees(degrees => chiSquareThreshold(degrees, level));
    this.usualLimits = this.limits([]);
  }

  init(): RatioMemory {
    return freshMemory(this.model.groups.ranks);
  }

  step(memory: RatioMemory, frame: object, { scores: raw, sights }: Evidence): Localised {
    const { weight } = this;
    const limits = sights ? this.limits(sights) : this.usualLimits;
    const scores = raw.map((own, g) => multiply(this.model.toStandard[g], own));
    const latest = scores.map((own, g) => misfit(own, sights?.[g] ?? USUAL_SIGHT));

    const scale = Math.min(1, WILDEST / Math.sqrt(Math.max(...latest)));
    memory.variance = (1 - weight) ** 2 * memory.variance + weight ** 2;
    memory.gaps += weight * ((sights ? 1 : 0) - memory.gaps);
    const lasting = scores.map(
      (own, g) => accumulate(memory.sums[g], own, sights?.[g] ?? USUAL_SIGHT, weight, scale) / memory.variance,
    );

    const slack = 1 + 1 / Math.max(1, memory.sinceJump);
    const jumped = limits.some(
      (limit, g) => limit !== null && misfit(scores[g], sights?.[g] ?? USUAL_SIGHT, memory.means[g]) > slack * limit,
    );
    memory.sinceJump = jumped ? 1 : memory.sinceJump + 1;
    const gain = Math.max(weight, 1 / memory.sinceJump);
    for (const [g, own] of scores.entries()) follow(memory.means[g], own, sights?.[g] ?? USUAL_SIGHT, gain);

    const statistics = limits.map((limit, g) => (limit === null ? null : Math.max(latest[g], lasting[g])));
    return localised(frame, this.name, statistics, limits, () => {
      const bars = limits.map(limit => limit ?? Number.POSITIVE_INFINITY);
      const margin = (energies: number[]): number => Math.max(...energies.map((energy, g) => energy - bars[g]));
      if (margin(latest) > margin(lasting))
        return this.blame(memory, latest, bars, sights ? undefined : joined(scores));
      const deviation = Math.sqrt(memory.variance);
      const standard = joined(memory.sums).map(entry => entry / deviation);
      return this.blame(memory, lasting, bars, standard);
    });
  }

  private limits(sights: readonly Sight[]): (number | null)[] {
    const blind = (sight = USUAL_SIGHT): number => sight.filter(({ share }) => share === 0).length;
    const degrees = this.model.groups.ranks.map((rank, g) => rank - blind(sights[g]));
    return degrees.map(own => (own > 0 ? this.limitFor(own) : null));
  }

  /** Groups are ranked by how far they pass their limits, which charges a large group for its extra freedom. */
  private blame(memory: RatioMemory, energies: number[], bars: number[], scores: number[] | undefined): Blame {
    const { fit, toBias } = this.model;
    const margins = energies.map((energy, g) => energy - bars[g]);
    const ranked = margins.flatMap((margin, g) => (Number.isFinite(margin) ? [g] : []));
    const [leader] = ranked.sort((g, h) => margins[h] - margins[g]);
    const least = Math.min(1, 10 * memory.gaps) * BEYOND_GAPS * energies[leader];
    const needed = bars.map(bar => Math.max(bar, least));
    const named = scores ? fit.select(scores, needed, leader) : [leader];

    const close = ranked.filter(g => !named.includes(g) && margins[g] > margins[leader] - CLOSE);
    const coefficients = fit.coefficients(joined(memory.means), named);
    const biases = named.map((suspect, m) => ({ suspect, bias: multiply(toBias[suspect], coefficients[m]) }));
    return { suspects: [...named, ...close], biases };
  }
}
