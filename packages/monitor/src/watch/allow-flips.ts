import type { MonitorParameters } from '../model/parameters.js';
import { Weighting } from './weighting.js';

/** An honest flip may count as a residual of this many spreads. */
const FLIP = 2;

/**
 * A switch's flip is no surprise while other channels vouch for it. Where rounding has blurred those, this widens the
 * covariance along an honest flip alone, so that one which they contradict still shows.
 */
export function allowFlips(
  parameters: MonitorParameters,
  switches: readonly number[],
  { exact, blurred }: Readonly<Record<'exact' | 'blurred', Weighting>>,
): Weighting {
  let { S } = blurred;
  for (const i of switches) {
    const { lowest, highest, scale } = parameters.profiles[i];
    const column = blurred.S[i];
    const spreads = (((highest - lowest) / scale) * blurred.alone[i]) / column[i];
    if (spreads <= FLIP || blurred.alone[i] < 2 * exact.alone[i]) continue;
    const share = ((spreads / FLIP) ** 2 - 1) / column[i];
    S = S.map((row, j) => row.map((entry, k) => entry + share * (column[j] * column[k])));
  }
  return S === blurred.S ? blurred : new Weighting(parameters, S);
}
