import { count, ResiduaError, requireInteger, requireProbability } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { importFastCheck } from '../fast-check.js';
import { literal } from './literal.js';
import { thrownAt, type Violation } from './violation.js';

export interface RunOptions {
  /** The number of cases; properties that run each case many times take a quarter. Default: fast-check's, 100. */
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

export interface Definition<Case> {
  /** The property's key in its suite. */
  readonly key: string;
  readonly name: string;
  readonly cases: Arbitrary<Case>;
  readonly costly?: boolean;
  readonly statistical?: boolean;
  /** Throws a `Violation`. On a correct operator it may do so with a chance of at most `risk`. */
  verify(example: Case, risk: number): void | Promise<void>;
}

export const RUN_OPTIONS = ['numRuns', 'seed', 'risk'] as const;

function failed(message: string, cause: unknown): ResiduaError {
  return new ResiduaError('PROPERTY_FAILED', message, cause === undefined ? undefined : { cause });
}

export function defineProperty<Case>(definition: Definition<Case>, options: RunOptions): Property<Case> {
  const { key, cases, costly, statistical, verify } = definition;
  if (options.numRuns !== undefined) requireInteger('numRuns', options.numRuns, 1);
  if (options.seed !== undefined) requireInteger('seed', options.seed, Number.MIN_SAFE_INTEGER);
  const allowed = requireProbability('risk', options.risk ?? 1e-7);
  const risk = statistical ? allowed : 0;
  const odds = `fails a correct operator at most once in ${Math.round(1 / allowed).toLocaleString('en')} checks`;
  const name = statistical ? `${definition.name} (${odds})` : definition.name;

  const headline = ({ step, message }: Violation): string =>
    `Property failed: ${name}\n${step === null ? message[0].toUpperCase() + message.slice(1) : `At step ${step}, ${message}`}`;

  async function check(): Promise<Outcome<Case>> {
    const fc = await importFastCheck();
    const asked = options.numRuns ?? fc.readConfigureGlobal().numRuns ?? 100;
    const planned = costly ? Math.ceil(asked / 4) : asked;
    // The risk is shared out between the cases. Shrinking adds none: it starts only after a failure.
    const property = fc.asyncProperty(cases, async example => verify(example, risk / planned));
    const details = await fc.check(property, {
      numRuns: planned,
      examples: [],
      ...(options.seed !== undefined && { seed: options.seed }),
    });
    const { seed, numRuns, numShrinks } = details;
    if (!details.failed) return { seed, numRuns, failure: null };
    if (details.counterexample === null) throw failed(`${name}: ${fc.defaultReportMessage(details)}`, undefined);

    const [counterexample] = details.counterexample;
    const violation = thrownAt(null, details.errorInstance);
    const message = [
      headline(violation),
      `Found with { seed: ${seed}, numRuns: ${asked} } at case ${numRuns}, and shrunk ${count(numShrinks, 'time')}. To run it again:`,
      `\nawait properties.${key}.replay(${literal(counterexample)});`,
    ].join('\n');
    const { step, message: problem, cause } = violation;
    return { seed, numRuns, failure: { problem, step, counterexample, message, cause } };
  }

  return {
    name,
    risk,
    check,
    async assert() {
      const { failure } = await check();
      if (failure) throw failed(failure.message, failure.cause);
    },
    async replay(counterexample) {
      try {
        await verify(counterexample, risk);
      } catch (error) {
        const violation = thrownAt(null, error);
        throw failed(headline(violation), violation.cause);
      }
    },
  };
}
