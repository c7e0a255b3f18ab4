import { decimalStep, GRID_STREAK, onGrid } from '../columns/decimal-step.js';
import type { MonitorParameters } from '../model/parameters.js';
import { allowFlips } from './allow-flips.js';
import { steepness } from './curves.js';
import { Weighting } from './weighting.js';

export interface RoundingState {
  /** The decimal step of each channel that arrives rounded more coarsely than when healthy; else 0. */
  readonly steps: Float64Array;
  /** The changes in a row that lay on a coarser grid, and the step that they share. */
  readonly streak: Float64Array;
  readonly shared: Float64Array;
  /** 1 once a channel has shown all its digits. Until then, a round reading is taken as rounded. */
  readonly provedFine: Uint8Array;
}

export function roundingState(channels: number): RoundingState {
  const zeros = (): Float64Array => new Float64Array(channels);
  return { steps: zeros(), streak: zeros(), shared: zeros(), provedFine: new Uint8Array(channels) };
}

/** Subscribers that see the same rounding share a weighting. This many are kept. */
const KEPT = 16;

/** Squares the readings' decimals with the healthy ones': coarser rounding is added to the noise, and finer is undone. */
export class Rounding {
  readonly exact: Weighting;
  /** The finest step that is both coarser than a channel's healthy one and big enough to matter. */
  private readonly probes: Float64Array;
  /** The healthy step of each channel that was rounded by more than its noise; else 0. */
  private readonly grids: Float64Array;
  private readonly weightings: Map<string, Weighting> = new Map();

  constructor(
    private readonly parameters: MonitorParameters,
    private readonly switches: readonly number[],
  ) {
    this.exact = new Weighting(parameters);
    this.probes = Float64Array.from(parameters.profiles, ({ resolution, scale }, i) =>
      Math.max(10 * resolution, 10 ** Math.ceil(Math.log10((this.exact.alone[i] * scale) / 100))),
    );
    this.grids = Float64Array.from(parameters.profiles, ({ resolution, scale }, i) =>
      resolution < 1 && resolution > this.exact.alone[i] * scale ? resolution : 0,
    );
  }

  /** Drops the digits that the healthy data lacked, where the model would take them for a change. */
  asHealthy(i: number, reading: number): number {
    const grid = this.grids[i];
    return grid > 0 ? Math.round(reading / grid) * grid : reading;
  }

  /** A 0 shows no decimals. Where the other channels' rounding would turn a healthy reading into 0, it is taken as rounded. */
  spreadToZeros({ steps, provedFine }: RoundingState, y: readonly number[]): void {
    const finest = Math.min(...steps.filter(step => step > 0));
    for (const [i, { lowest, highest, resolution }] of this.parameters.profiles.entries()) {
      const vanishes = resolution < finest && finest <= 1 && lowest < finest / 2 && highest > -finest / 2;
      if (y[i] === 0 && !provedFine[i] && vanishes && lowest !== 0) steps[i] = finest;
    }
  }

  /** Takes a reading that differs from the channel's last. Returns whether the channel's step changed. */
  noteChange({ steps, streak, shared, provedFine }: RoundingState, i: number, reading: number): boolean {
    const before = steps[i];
    if (this.probes[i] > 1) return false;
    if (onGrid(reading, this.probes[i])) {
      const { lowest, highest, resolution } = this.parameters.profiles[i];
      if (reading === 0 || reading === lowest || reading === highest) return false;
      if (streak[i] === 0 || !onGrid(reading, shared[i])) shared[i] = decimalStep(reading);
      if (++streak[i] >= GRID_STREAK || !provedFine[i]) steps[i] = shared[i] > resolution ? shared[i] : 0;
    } else {
      steps[i] = 0;
      streak[i] = 0;
      provedFine[i] = 1;
    }
    return steps[i] !== before;
  }

  weightingFor({ steps }: RoundingState): Weighting {
    if (steps.every(step => step === 0)) return this.exact;
    const key = steps.join();
    const weighting = this.weightings.get(key) ?? this.blurredBy(steps);
    if (this.weightings.size === KEPT) this.weightings.clear();
    this.weightings.set(key, weighting);
    return weighting;
  }

  private blurredBy(steps: Float64Array): Weighting {
    const blurred = new Weighting(this.parameters, this.covarianceFor(steps));
    return allowFlips(this.parameters, this.switches, { exact: this.exact, blurred });
  }

  /** Rounding enters the residual directly, and again through the curves and each row that the predictor looks back on. */
  private covarianceFor(steps: Float64Array): number[][] {
    const { covariance, profiles, lags, curves = [] } = this.parameters;
    const S = covariance.map(row => [...row]);
    for (const [channel, { scale, step }] of profiles.entries()) {
      const grid = steps[channel] / scale;
      // On a channel that moves less than a grid step in a row, the error is no longer noise: it stays, like a bias.
      const variance = grid * grid * (grid > step / 2 ? 1 : 1 / 12);
      for (let age = 0; grid > 0 && age <= lags; age++) {
        const { direction } = this.exact.ofReading(channel, age);
        for (let i = 0; i < S.length; i++)
          for (let j = 0; j < S.length; j++) S[i][j] += variance * direction[i] * direction[j];
      }
      for (const curve of curves) S[curve.channel][curve.channel] += variance * steepness(curve, channel) ** 2;
    }
    return S;
  }
}
