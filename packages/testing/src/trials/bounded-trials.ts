import { type CheckedModel, noiseBounds } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { drawExtreme } from '../arbitraries/draw.js';
import { type BoundedModel, boundedModels } from '../arbitraries/models.js';
import { extend } from '../arbitraries/recipe.js';
import { simplerItems, simplerMatrices, simplerVectors, without } from '../arbitraries/simpler.js';
import { drawZonotope } from '../arbitraries/zonotopes.js';
import type { BoundedTrial, TrialsOptions } from './trial.js';
import {
  drawSteps,
  modelsFor,
  possibleLosses,
  refitStep,
  resized,
  shorterTrials,
  simplerSteps,
  toStepRules,
} from './trial-parts.js';
import { withinHorizon } from './within-horizon.js';

type Step = BoundedTrial['steps'][number];

function boundedNoise(model: CheckedModel): Pick<BoundedModel, 'E' | 'F'> {
  const { E, F } = noiseBounds(model);
  return { E: E.to2DArray(), F: F.to2DArray() };
}

function refit({ initial, start, steps }: BoundedTrial, model: BoundedModel, dropped: number): BoundedTrial {
  const n = model.A.length;
  const flat = start.map(() => 0);
  return {
    model,
    initial: {
      center: resized(initial.center, n, dropped, 0),
      generators: resized(initial.generators, n, dropped, flat),
    },
    start,
    steps: steps.map(step => ({
      ...refitStep(step, model, dropped),
      w: resized(step.w, model.E[0].length, dropped, 0),
      v: resized(step.v, model.F[0].length, dropped, 0),
    })),
  };
}

function* simplerNoisySteps(step: Step): Generator<Step> {
  yield* simplerSteps(step);
  for (const w of simplerVectors(step.w)) yield { ...step, w };
  for (const v of simplerVectors(step.v)) yield { ...step, v };
}

function* simpler(trial: BoundedTrial): Generator<BoundedTrial> {
  const { center, generators } = trial.initial;
  for (const j of trial.start.keys()) {
    const initial = { center, generators: generators.map(row => without(row, j)) };
    yield { ...trial, initial, start: without(trial.start, j) };
  }
  for (const choice of simplerVectors(center)) yield { ...trial, initial: { center: choice, generators } };
  for (const choice of simplerMatrices(generators)) yield { ...trial, initial: { center, generators: choice } };
  for (const start of simplerVectors(trial.start)) yield { ...trial, start };
  for (const steps of simplerItems(trial.steps, simplerNoisySteps)) yield { ...trial, steps };
}

/** Short runs of bounded-noise models, with the first state and the noise mostly at the corners of their bounds. */
export function boundedTrials(options: TrialsOptions = {}): Arbitrary<BoundedTrial> {
  const rules = toStepRules('boundedTrials', options);
  return extend<BoundedModel, BoundedTrial>(modelsFor(options, boundedModels, boundedNoise), {
    draw(model, random) {
      const extremes = (columns: number[]): number[] => columns.map(() => drawExtreme(random));
      const initial = drawZonotope(model.A.length, random.integer(model.A.length + 3), random);
      const steps = drawSteps(model, rules, random);
      return {
        model,
        initial,
        start: extremes(initial.generators[0]),
        steps: steps.map(step => ({ ...step, w: extremes(model.E[0]), v: extremes(model.F[0]) })),
      };
    },
    shorter: trial => shorterTrials(trial, rules),
    refit: (trial, model) => possibleLosses(trial.model, model).map(dropped => refit(trial, model, dropped)),
    simpler,
  }).map(withinHorizon);
}
