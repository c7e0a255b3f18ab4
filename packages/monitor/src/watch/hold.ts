// A fault often shows only now and then, as while a pump runs. So an alarm holds while four of the last twenty rows
// alarmed by themselves: a burst is bridged for sixteen rows, and a lone alarm is not drawn out at all.

const WINDOW = 20;

export interface HoldState {
  /** The last rows' own scores, in a ring. */
  readonly scores: Float64Array;
  next: number;
}

export function holdState(): HoldState {
  return { scores: new Float64Array(WINDOW), next: 0 };
}

/** Takes a row's own score, and returns the fourth highest in the window. */
export function hold(state: HoldState, score: number): number {
  const { scores } = state;
  scores[state.next] = score;
  state.next = (state.next + 1) % scores.length;
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let i = 0; i < scores.length; i++) {
    if (scores[i] <= fourth) continue;
    fourth = Math.min(scores[i], third);
    third = Math.max(third, Math.min(scores[i], second));
    second = Math.max(second, Math.min(scores[i], first));
    first = Math.max(first, scores[i]);
  }
  return fourth;
}
