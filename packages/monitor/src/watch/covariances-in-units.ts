import type { ChannelProfile } from '../model/parameters.js';
import type { Weighting } from './weighting.js';

/**
 * Gives a residual's covariance in the channels' own units, as the same object each time.
 * Without a weighting it gives that of a row with no prediction, where each channel is only as known as its spread.
 */
export function covariancesInUnits(profiles: readonly ChannelProfile[]): (weighting?: Weighting) => number[][] {
  const blind = profiles.map(({ scale }, i) => profiles.map((_, j) => (i === j ? scale * scale : 0)));
  const known = new WeakMap<Weighting, number[][]>();
  return weighting => {
    if (weighting === undefined) return blind;
    let S = known.get(weighting);
    if (S === undefined) {
      S = weighting.S.map((row, i) => row.map((entry, j) => entry * (profiles[i].scale * profiles[j].scale)));
      known.set(weighting, S);
    }
    return S;
  };
}
