import { type CheckedModel, checkModel, checkOptions, type Model, ResiduaError, requireBoolean } from '@residua/core';
import type { Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawExtreme, listOf } from '../arbitraries/draw.js';
import type { System } from '../arbitraries/dynamics.js';
import type { ModelsOptions } from '../arbitraries/models.js';
import { shorterLists, simplerVectors, without } from '../arbitraries/simpler.js';
import { drawSize, LENGTHS, type Range, toRange } from '../arbitraries/size.js';
import { SYSTEM_OPTIONS } from '../arbitraries/systems.js';
import { requireFastCheck } from '../fast-check.js';
import type { Trial, TrialStep, TrialsOptions } from './trial.js';

export const TRIAL_OPTIONS = [...SYSTEM_OPTIONS, 'singular', 'model', 'steps', 'missing'] as const;

/** The models that the options ask for. A user's own become plain rows, with the noise that `noiseOf` picks. */
export function modelsFor<Made extends System>(
  { model, steps: _steps, missing: _missing, ...sizes }: TrialsOptions,
  usual: (options: ModelsOptions) => Arbitrary<Made>,
  noiseOf: (model: CheckedModel) => Omit<Made, keyof System>,
): Arbitrary<Made> {
  if (model === undefined) return usual({ ...sizes, stability: sizes.stability ?? 'any' });
  const [idle] = Object.keys(sizes);
  if (idle) throw new ResiduaError('INVALID_OPTION', `${idle} has no effect beside model: give one or the other.`);

  function toRows(given: Model): Made {
    const checked = checkModel(given);
    return {
      A: checked.A.to2DArray(),
      B: checked.B.to2DArray(),
      C: checked.C.to2DArray(),
      ...noiseOf(checked),
    } as Made;
  }
  const isArbitrary = typeof (model as Arbitrary<Model> | null)?.generate === 'function';
  return isArbitrary ? (model as Arbitrary<Model>).map(toRows) : requireFastCheck().constant(toRows(model as Model));
}

export interface StepRules {
  readonly length: Range;
  readonly missing: boolean;
}

export function toStepRules(owner: string, options: TrialsOptions): StepRules {
  checkOptions(owner, options, TRIAL_OPTIONS);
  return {
    length: toRange('steps', options.steps, { min: 1, max: 12 }, LENGTHS),
    missing: requireBoolean('missing', options.missing ?? true),
  };
}

function losing<Step extends TrialStep>({ missing: _missing, ...step }: Step, missing: number[]): Step {
  return (missing.length > 0 ? { ...step, missing } : step) as Step;
}

export function drawSteps({ B, C }: System, rules: StepRules, random: Random): TrialStep[] {
  const loss = rules.missing && random.integer(3) === 0 ? 0.3 : 0;
  return listOf(drawSize(rules.length, random), () =>
    losing(
      { u: B[0].map(() => drawExtreme(random)) },
      [...C.keys()].filter(() => random.uniform() < loss),
    ),
  );
}

/** The vector at a new length: less its entry `dropped` if it is too long, and padded with `filler` if too short. */
export function resized<Item>(vector: readonly Item[], length: number, dropped: number, filler: Item): Item[] {
  const rest = vector.length > length ? without(vector, dropped % vector.length) : vector;
  return listOf(length, i => rest[i] ?? filler);
}

export function refitStep<Step extends TrialStep>(step: Step, { B, C }: System, dropped: number): Step {
  const missing = (step.missing ?? []).map(channel => Math.min(channel, C.length - 1));
  return losing({ ...step, u: resized(step.u, B[0].length, dropped, 0) }, [...new Set(missing)]);
}

/** A smaller model does not say which state or channel it lost, so each is tried. */
export function possibleLosses(before: System, after: System): number[] {
  const sides = ({ A, B, C }: System): number[] => [A.length, B[0].length, C.length];
  const changed = sides(before).filter((side, axis) => side !== sides(after)[axis]);
  return listOf(Math.max(1, ...changed), index => index).reverse();
}

export function* shorterTrials<Made extends Trial>(trial: Made, rules: StepRules): Generator<Made> {
  if (trial.steps.some(step => step.missing)) yield { ...trial, steps: trial.steps.map(step => losing(step, [])) };
  for (const steps of shorterLists<TrialStep>(trial.steps, rules.length.min)) yield { ...trial, steps };
  // All at once, because a long trial has too many entries to try one by one.
  for (const key of ['u', 'w', 'v']) {
    const entriesOf = (step: TrialStep): number[] => Reflect.get(step, key) ?? [];
    if (!trial.steps.some(step => entriesOf(step).some(Boolean))) continue;
    yield { ...trial, steps: trial.steps.map(step => ({ ...step, [key]: entriesOf(step).map(() => 0) })) };
  }
}

export function* simplerSteps<Step extends TrialStep>(step: Step): Generator<Step> {
  for (const index of step.missing?.keys() ?? []) yield losing(step, without(step.missing ?? [], index));
  for (const u of simplerVectors(step.u)) yield { ...step, u };
}
