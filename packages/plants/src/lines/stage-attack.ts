import {
  atStage,
  checkOptions,
  describe,
  type LineDesign,
  ResiduaError,
  requireInteger,
  requireNonNegative,
} from '@residua/core';
import { dot, flatten, fromRows, groupStarts, multiply, type Random, toVector, whiteningOf } from '@residua/math';

/** A bias on one stage's sensors. Give `bias` or `snr`. */
export interface StageAttack {
  /** 0 is the entry. */
  readonly stage: number;
  /** What is added to each of the stage's readings. */
  readonly bias?: readonly number[];
  /** The size `√(δᵀ Σ⁻¹ δ)` of the bias `δ`, where `Σ` is the covariance of the stage's healthy readings. */
  readonly snr?: number;
  /** The direction that `snr` scales. By default each run draws one, uniformly, from its seed. */
  readonly direction?: readonly number[];
  /** The first part that is attacked. Default 0. */
  readonly from?: number;
  /** The first part that is no longer attacked. By default the attack never ends. */
  readonly to?: number;
}

export interface CheckedAttack {
  readonly stage: number;
  readonly from: number;
  readonly to: number;
  /** The bias for one run. */
  draw(random: Random): number[];
}

function biasOf(design: LineDesign, { stage, bias, snr, direction }: StageAttack): CheckedAttack['draw'] {
  const sensors = design.sensors[stage];
  if (sensors === 0) throw new ResiduaError('INVALID_OPTION', 'it has no sensors to attack.');
  if ((bias === undefined) === (snr === undefined) || (bias !== undefined && direction !== undefined)) {
    throw new ResiduaError('INVALID_OPTION', 'an attack takes either bias, or snr with an optional direction.');
  }
  if (bias !== undefined) {
    const fixed = toVector('bias', bias, sensors, 'one per sensor');
    return () => fixed;
  }

  const size = requireNonNegative('snr', snr);
  const first = groupStarts(design.sensors)[stage];
  const own = design.covariance.slice(first, first + sensors).map(row => row.slice(first, first + sensors));
  const whiten = flatten(whiteningOf(fromRows(own)).transpose());
  const scaled = (along: number[]): number[] => {
    const white = multiply(whiten, along);
    const length = Math.sqrt(dot(white, white));
    if (!(length > 0 && Number.isFinite(length))) {
      throw new ResiduaError('INVALID_OPTION', 'direction cannot be scaled: it needs a finite length above 0.');
    }
    return along.map(entry => (entry * size) / length);
  };
  if (direction === undefined) return random => scaled(Array.from({ length: sensors }, () => random.gaussian()));
  const fixed = scaled(toVector('direction', direction, sensors, 'one per sensor'));
  return () => fixed;
}

export function checkAttacks(design: LineDesign, attacks: readonly StageAttack[]): CheckedAttack[] {
  if (!Array.isArray(attacks)) {
    throw new ResiduaError('INVALID_OPTION', `attacks is ${describe(attacks)}: give a list like [{ stage, snr }].`);
  }
  return attacks.map((attack: StageAttack, i) => {
    checkOptions(`attacks[${i}]`, attack, ['stage', 'bias', 'snr', 'direction', 'from', 'to']);
    const stage = requireInteger(`attacks[${i}].stage`, attack.stage, 0, design.sensors.length - 1);
    const from = requireInteger(`attacks[${i}].from`, attack.from ?? 0);
    const to = requireInteger(`attacks[${i}].to`, attack.to ?? Number.MAX_SAFE_INTEGER, from + 1);
    return { stage, from, to, draw: atStage(stage, () => biasOf(design, attack)) };
  });
}
