const MOST_SUSPECTS = 5;

/** A channel that explains less than this share of what the likeliest one does is not worth a look. */
const WORTH_A_LOOK = 0.1;

/** The places of the few largest pieces of evidence, largest first. */
export function rankSuspects(evidence: ArrayLike<number>): number[] {
  const ranked = Array.from({ length: evidence.length }, (_, place) => place)
    .filter(place => evidence[place] > 0)
    .sort((a, b) => evidence[b] - evidence[a] || a - b);
  return ranked.slice(0, MOST_SUSPECTS).filter(place => evidence[place] >= WORTH_A_LOOK * evidence[ranked[0]]);
}
