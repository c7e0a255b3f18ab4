const MOST_SUSPECTS = 5;

/** A channel that explains less than this share of what the likeliest one does is not worth a look. */
const WORTH_A_LOOK = 0.1;

/** The places of the few largest pieces of evidence, largest first. */
export function rankSuspects(evidence: ArrayLike<number>): number[] {
  const ranked: number[] = [];
  for (let place = 0; place < evidence.length; place++) {
    if (!(evidence[place] > 0)) continue;
    let rank = ranked.length;
    for (; rank > 0 && evidence[ranked[rank - 1]] < evidence[place]; rank--) ranked[rank] = ranked[rank - 1];
    ranked[rank] = place;
    if (ranked.length > MOST_SUSPECTS) ranked.pop();
  }
  return ranked.filter(place => evidence[place] >= WORTH_A_LOOK * evidence[ranked[0]]);
}
