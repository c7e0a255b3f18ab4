/** How a suspect's reading is wrong. `frozen` is stuck or unnaturally quiet; `replayed` repeats earlier readings. */
export type Direction = 'high' | 'low' | 'frozen' | 'replayed';

/** A rule that names its channel outright. `expected` is standardised, or `NaN` where the rule has no view. */
export interface Finding {
  readonly channel: number;
  readonly score: number;
  readonly expected: number;
  readonly direction?: Direction;
}

/** Collects one row's scores: the highest of them all, and each that alarms. */
export class Findings {
  score = 0;
  readonly alarming: Finding[] = [];

  clear(): void {
    this.score = 0;
    if (this.alarming.length > 0) this.alarming.length = 0;
  }

  raise(score: number): void {
    // Unlike a comparison, this lets a NaN through to `judge`, which refuses it.
    this.score = Math.max(this.score, score);
  }

  add(channel: number, score: number, expected: number, direction?: Direction): void {
    this.raise(score);
    if (score > 1) this.alarming.push({ channel, score, expected, direction });
  }
}
