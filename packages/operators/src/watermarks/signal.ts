/** Where a signal's randomness comes from: a seeded stream in a simulation, a cipher outside one. */
export interface Entropy {
  /** Uniform on (0, 1). */
  uniform(): number;
}

/** Independent entries of mean 0 and variance 1, each correlated with its own last value. */
export interface SignalLaw {
  /** `binary` is ±1. */
  readonly signal: 'binary' | 'gaussian';
  readonly correlation: number;
  /** The factor by which the signal is raised while a replay is suspected; 1 for none. */
  readonly boost: number;
}

/** The summed log-likelihood ratio above which a replay is suspected. */
const SUSPECTED = 2;

/** The evidence for a replay so far. It stops a little above any usual alarm, so that a boost ends with the attack. */
export function nextSuspicion(suspicion: number, evidence: number): number {
  return Math.min(30, Math.max(0, suspicion + evidence));
}

export function loudness({ boost }: SignalLaw, suspicion: number): number {
  return suspicion > SUSPECTED ? boost : 1;
}

/** Moves a signal on by one step, in place. It starts from zeros. */
export function nextSignal(entries: number[], { signal, correlation }: SignalLaw, entropy: Entropy): void {
  for (let i = 0; i < entries.length; i++) {
    const kept = entries[i] === 0 ? 0 : correlation;
    if (signal === 'binary') {
      entries[i] = (entropy.uniform() < (1 - kept) / 2 ? -1 : 1) * (entries[i] || 1);
    } else {
      const fresh = Math.sqrt(-2 * Math.log(entropy.uniform())) * Math.cos(2 * Math.PI * entropy.uniform());
      entries[i] = kept * entries[i] + Math.sqrt(1 - kept * kept) * fresh;
    }
  }
}
