import { type Judged, judge } from '@residua/core';

/** What a stage, sensor or unit is thought to be off by. */
export interface EstimatedBias {
  readonly suspect: number;
  /** An entry for each of its sensors, in their units, or for each column of its signature. */
  readonly bias: number[];
}

/** What a localiser adds. Its suspects are stages of a line, or the groups that it was given. */
export interface Localised extends Judged {
  /** One for each stage or group; null where nothing could be judged. `score` is the highest share of a limit. */
  readonly statistics: (number | null)[];
  readonly limits: readonly (number | null)[];
  /** The suspects that it takes to explain the alarm, likeliest first. Empty without an alarm. */
  readonly biases: readonly EstimatedBias[];
}

/** Whom an alarm is put down to. */
export type Blame = Pick<Localised, 'suspects' | 'biases'>;

const NO_BIASES: readonly EstimatedBias[] = Object.freeze([]);

/** `judge`, for a statistic and a limit for each group. `blame` is called only on an alarm. */
export function localised(
  frame: object,
  detector: string,
  statistics: (number | null)[],
  limits: readonly (number | null)[],
  blame: () => Blame,
): Localised {
  let highest: number | null = null;
  for (let g = 0; g < limits.length; g++) {
    const limit = limits[g];
    if (limit !== null) highest = Math.max(highest ?? 0, (statistics[g] as number) / limit);
  }
  const blamed = highest !== null && highest > 1 ? blame() : undefined;
  const { score, alarm, suspects, verdicts } = judge(frame, detector, highest, blamed?.suspects);
  return { statistics, limits, biases: blamed?.biases ?? NO_BIASES, score, alarm, suspects, verdicts };
}

/** The published rule: every stage that is over its limit, the largest statistic first. */
export function blameEach(
  statistics: readonly (number | null)[],
  limits: readonly (number | null)[],
  biasOf: (group: number) => number[],
): Blame {
  const suspects = limits
    .flatMap((limit, g) => (limit !== null && (statistics[g] as number) / limit > 1 ? [g] : []))
    .sort((g, h) => (statistics[h] as number) - (statistics[g] as number));
  return { suspects, biases: suspects.map(suspect => ({ suspect, bias: biasOf(suspect) })) };
}
