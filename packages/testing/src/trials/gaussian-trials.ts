import { type CheckedModel, noiseCovariances } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { drawCovariance, isSoundCovariance } from '../arbitraries/covariances.js';
import { drawTenths, pick, rowsOf, scaled } from '../arbitraries/draw.js';
import type { System } from '../arbitraries/dynamics.js';
import { gaussianModels } from '../arbitraries/models.js';
import { extend } from '../arbitraries/recipe.js';
import { simplerItems, simplerMatrices, simplerVectors } from '../arbitraries/simpler.js';
import type { Terms } from '../arbitraries/simpler-models.js';
import type { GaussianTrial, TrialsOptions } from './trial.js';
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

type TrialModel = GaussianTrial['model'];

function gaussianNoise(model: CheckedModel): Omit<TrialModel, keyof System> {
  const { W, V } = noiseCovariances(model);
  const terms = (letter: keyof Terms): Terms['A'] =>
    model.multiplicative[letter].map(({ direction, variance }) => ({ direction: direction.to2DArray(), variance }));
  const multiplicative = { A: terms('A'), B: terms('B'), C: terms('C') };
  const uncertain = Object.values(multiplicative).some(list => list.length > 0);
  return { W: W.to2DArray(), V: V.to2DArray(), ...(uncertain && { multiplicative }) };
}

function refit(trial: GaussianTrial, model: TrialModel, dropped: number): GaussianTrial {
  const { mean, covariance } = trial.initial;
  const n = model.A.length;
  const kept = resized([...mean.keys()], n, dropped, -1);
  return {
    ...trial,
    model,
    initial: {
      mean: resized(mean, n, dropped, 0),
      covariance: rowsOf(n, n, (i, j) => covariance[kept[i]]?.[kept[j]] ?? Number(i === j)),
    },
    steps: trial.steps.map(step => refitStep(step, model, dropped)),
  };
}

function* simpler(trial: GaussianTrial): Generator<GaussianTrial> {
  const { initial } = trial;
  for (const mean of simplerVectors(initial.mean)) yield { ...trial, initial: { ...initial, mean } };
  for (const covariance of simplerMatrices(initial.covariance, true)) {
    if (isSoundCovariance(covariance)) yield { ...trial, initial: { ...initial, covariance } };
  }
  for (const steps of simplerItems(trial.steps, simplerSteps)) yield { ...trial, steps };
}

/** Short runs of Gaussian models: a model, what is known at first, the inputs, the lost readings and a seed. */
export function gaussianTrials(options: TrialsOptions = {}): Arbitrary<GaussianTrial> {
  const rules = toStepRules('gaussianTrials', options);
  return extend<TrialModel, GaussianTrial>(modelsFor<TrialModel>(options, gaussianModels, gaussianNoise), {
    draw: (model, random) => ({
      model,
      initial: {
        mean: model.A.map(() => drawTenths(random, 5)),
        covariance: scaled(drawCovariance(model.A.length, random), pick([0.1, 1, 10], random)),
      },
      steps: drawSteps(model, rules, random),
      seed: random.integer(1e9),
    }),
    shorter: trial => shorterTrials(trial, rules),
    refit: (trial, model) => possibleLosses(trial.model, model).map(dropped => refit(trial, model, dropped)),
    simpler,
  }).map(withinHorizon);
}
