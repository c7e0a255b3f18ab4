/** How many cases a property runs, and from which seed. */
export interface RunOptions {
  /** The usual number of cases; a property that runs each many times takes a quarter. Default: fast-check's, 100. */
  readonly numRuns?: number;
  /** Default: fast-check's, which is fresh each time unless `configureGlobal` fixes it. */
  readonly seed?: number;
  /** The most often that a statistical property may fail a correct operator, over all its cases. Default 10⁻⁷. */
  readonly risk?: number;
}

/** How a property failed, on the smallest case that was found. */
export interface Failure<Case> {
  /** What broke, and by how much. */
  readonly problem: string;
  /** Counted from 0; null where no one step is to blame. */
  readonly step: number | null;
  readonly counterexample: Case;
  /** All of this as text, with the seed and a call to paste into a test. */
  readonly message: string;
  /** What the operator threw, if it did. */
  readonly cause?: unknown;
}

/** The result of checking a property. */
export interface Outcome<Case = unknown> {
  readonly seed: number;
  /** The number of cases tried. */
  readonly numRuns: number;
  /** Null if the property held. */
  readonly failure: Failure<Case> | null;
}

/** A fact about an operator, ready to check. Its functions need no `this`: write `test(name, assert)`. */
export interface Property<Case = unknown> {
  readonly name: string;
  /** A bound on the chance that one check fails a correct operator. 0 unless the property is statistical. */
  readonly risk: number;
  /** Rejects with a `PROPERTY_FAILED` error unless the property holds. */
  assert(): Promise<void>;
  /** Reports instead of rejecting. */
  check(): Promise<Outcome<Case>>;
  /** Asserts the property of one case, such as a pasted counterexample. */
  replay(counterexample: Case): Promise<void>;
}
