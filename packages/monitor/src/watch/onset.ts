/** A channel that explains this share of what the likeliest does may as well be the culprit. */
export const RIVAL = 0.5;

/** A row with this many times the evidence of any before it in the alarm is the onset of something new. */
const NEW_CAUSE = 10;

/** What is remembered of an alarm while it lasts. */
export interface Onset {
  /** The channel that best explained the row where the fault began. */
  readonly channel: number;
  /** The greatest weight of any row since. */
  greatest: number;
}

/** Takes an alarming row's weights. */
export function followOnset(onset: Onset | null, weights: readonly number[]): Onset {
  const greatest = Math.max(...weights);
  if (onset === null || greatest > NEW_CAUSE * onset.greatest) return { channel: weights.indexOf(greatest), greatest };
  onset.greatest = Math.max(onset.greatest, greatest);
  return onset;
}

/**
 * Once the predictor has taken in a bias, related channels explain it almost equally well, and only its first row tells
 * them apart. So the channel that the onset pointed to stays just ahead for as long as it is a rival.
 */
export function favourOnset(weights: number[], { channel }: Onset): void {
  const greatest = Math.max(...weights);
  if (weights[channel] >= RIVAL * greatest) weights[channel] = 1.001 * greatest;
}
