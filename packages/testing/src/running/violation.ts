/** What a property throws when it does not hold. */
export class Violation extends Error {
  /** Null where no one step is to blame. */
  readonly step: number | null;

  constructor(step: number | null, problem: string, options?: { readonly cause?: unknown }) {
    super(problem, options);
    this.step = step;
  }
}

export function thrownAt(step: number | null, cause: unknown): Violation {
  if (cause instanceof Violation) return cause;
  return new Violation(step, `it threw ${String(cause)}`, { cause });
}

/** A number as a message shows it. */
export function short(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function shortVector(vector: readonly number[]): string {
  return `[${vector.map(entry => short(entry, 4)).join(', ')}]`;
}
