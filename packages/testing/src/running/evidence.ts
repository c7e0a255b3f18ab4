import { short, Violation } from './violation.js';

/** Something seen over many independent runs. */
export interface Finding {
  /** A bound on how often a correct operator would show this much. */
  readonly chance: number;
  readonly step: number | null;
  problem(): string;
}

const LOOKS = [32, 128, 512, 2048];
const SUSPICIOUS = 0.3;

/**
 * Gathers runs for as long as they look suspicious, so that a correct operator costs few and a small fault still
 * shows. `risk` is shared out between all looks and findings, so it bounds the chance of any false violation.
 */
export function weighEvidence(observe: (run: number) => void, findings: () => Finding[], risk: number): void {
  let runs = 0;
  for (const look of LOOKS) {
    while (runs < look) observe(runs++);
    const found = findings();
    const limit = risk / LOOKS.length / found.length;
    // The earliest step is the nearest to the cause.
    const proof = found.find(({ chance }) => chance < limit);
    if (proof) throw new Violation(proof.step, `over ${runs} runs, ${proof.problem()}`);
    if (found.every(({ chance }) => chance * found.length > SUSPICIOUS)) return;
  }
}

/** Chernoff's bound on a chi-square variable being `ratio` times its mean, or further out on that side. */
export function chiSquareChance(ratio: number, degrees: number): number {
  return Number.isFinite(ratio) ? Math.exp((-degrees / 2) * (ratio - 1 - Math.log(ratio))) : 0;
}

const STAKES = [0.02, 0.1, 0.3, 0.6, 0.9];

/**
 * Tests that independent, non-negative values have a mean of at most 1, whatever their law. A gambler who stakes a
 * share of their wealth on each expects no gain, so by Markov's inequality wins `W`-fold at most once in `W` games.
 */
export class Wager {
  private readonly logWealth = STAKES.map(() => 0);
  private total = 0;
  private count = 0;

  add(value: number): void {
    for (const [i, stake] of STAKES.entries()) this.logWealth[i] += Math.log1p(stake * (value - 1));
    this.total += value;
    this.count++;
  }

  get mean(): number {
    return this.total / this.count;
  }

  get chance(): number {
    return STAKES.length / this.logWealth.reduce((sum, wealth) => sum + Math.exp(wealth), 0);
  }
}

export const times = (ratio: number): string => `${short(ratio)} times`;
