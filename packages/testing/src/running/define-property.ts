import { count, ResiduaError, requireInteger, requireProbability } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { importFastCheck } from '../fast-check.js';
import { literal } from './literal.js';
import type { Outcome, Property, RunOptions } from './property.js';
import { thrownAt, type Violation } from './violation.js';

export interface Definition<Case> {
  /** The property's key in its suite. */
  readonly key: string;
  readonly name: string;
  readonly cases: Arbitrary<Case>;
  /** Its number of cases, as a share of `numRuns`. Default 1. */
  readonly share?: number;
  readonly statistical?: boolean;
  /** Throws a `Violation`. On a correct operator it may do so with a chance of at most `risk`. */
  verify(example: Case, risk: number): void | Promise<void>;
}

/** The share of a property that runs each case many times. */
export const COSTLY = 0.25;

export const RUN_OPTIONS = ['numRuns', 'seed', 'risk'] as const;

/** Enough for a trial of the usual size to shrink fully, and a bound on the wait for a large one. */
const MOST_SHRINKS = 2000;

function failed(message: string, cause: unknown): ResiduaError {
  return new ResiduaError('PROPERTY_FAILED', message, cause === undefined ? undefined : { cause });
}

export function defineProperty<Case>(definition: Definition<Case>, options: RunOptions): Property<Case> {
  const { key, cases, share = 1, statistical, verify } = definition;
  if (options.numRuns !== undefined) requireInteger('numRuns', options.numRuns, 1);
  if (options.seed !== undefined) requireInteger('seed', options.seed, Number.MIN_SAFE_INTEGER);
  const allowed = requireProbability('risk', options.risk ?? 1e-7);
  const risk = statistical ? allowed : 0;
  const odds = `fails a correct operator at most once in ${Math.round(1 / allowed).toLocaleString('en')} checks`;
  const name = statistical ? `${definition.name} (${odds})` : definition.name;

  function headline({ step, message }: Violation): string {
    const problem = step === null ? message[0].toUpperCase() + message.slice(1) : `At step ${step}, ${message}`;
    return `Property failed: ${name}\n${problem}`;
  }

  async function check(): Promise<Outcome<Case>> {
    const fc = await importFastCheck();
    const asked = options.numRuns ?? fc.readConfigureGlobal().numRuns ?? 100;
    const planned = Math.ceil(share * asked);
    // The risk is shared out between the cases. Shrinking adds none: it starts only after a failure.
    const property = fc.asyncProperty(fc.limitShrink(cases, MOST_SHRINKS), async example =>
      verify(example, risk / planned),
    );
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
    const found = `at case ${numRuns}, and shrunk ${count(numShrinks, 'time')}`;
    const message = [
      headline(violation),
      `Found with { seed: ${seed}, numRuns: ${asked} } ${found}. To run it again:`,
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
