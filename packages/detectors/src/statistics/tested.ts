import type { Judged } from '@residua/core';

/** What a detector with a single statistic adds. */
export interface Tested extends Judged {
  /** The latest such detector's statistic, before it is divided by its limit; null where nothing could be judged. */
  readonly statistic: number | null;
}

/** `judge`, with the statistic. */
export function tested({ score, alarm, suspects, verdicts }: Judged, statistic: number | null): Tested {
  return { statistic, score, alarm, suspects, verdicts };
}
