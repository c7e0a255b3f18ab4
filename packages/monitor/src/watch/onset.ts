/** A channel that explains this share of what the likeliest does may as well be the culprit. */
export const RIVAL = 0.5;

/** A row with this many times the evidence of any before it in the alarm is the onset of something new. */
const NEW_CAUSE = 10;

/** A lead of this much energy is odds of about a hundred to one. */
const CLEAR_LEAD = 9;

/** What is remembered of an alarm while it lasts. */
export interface Onset {
  /** The channel that the fault's first row clearly pointed to; null where it crept in, or pointed to several. */
  readonly channel: number | null;
  /** The most evidence against any channel in one row since. */
  greatest: number;
}

/** Takes the energy that each channel explains as an error in this alarming row alone. */
export function followOnset(onset: Onset | null, sudden: readonly number[]): Onset {
  const greatest = Math.max(...sudden);
  if (onset !== null && greatest <= NEW_CAUSE * onset.greatest) {
    onset.greatest = Math.max(onset.greatest, greatest);
    return onset;
  }
  const channel = sudden.indexOf(greatest);
  const clear = sudden.every((energy, i) => i === channel || energy + CLEAR_LEAD <= greatest);
  return { channel: clear ? channel : null, greatest };
}

/**
 * Once the predictor has taken in a bias, related channels explain it almost equally well, and only its first row tells
 * them apart. So the channel that the onset pointed to stays just ahead for as long as it is a rival.
 */
export function favourOnset(weights: number[], { channel }: Onset): void {
  const greatest = Math.max(...weights);
  if (channel !== null && weights[channel] >= RIVAL * greatest) weights[channel] = 1.001 * greatest;
}
