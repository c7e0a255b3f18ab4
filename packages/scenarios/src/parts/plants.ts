import type { Line } from '@residua/core';
import { designLine } from '@residua/operators';
import {
  invertedPendulum,
  type LinearPlantOptions,
  linearPlant,
  type ProductionLineOptions,
  productionLine,
  quadrupleTank,
  threeStageLine,
} from '@residua/plants';
import { choice, defined, listOf, matrix, number, record, type Shape, span, vector, whole } from '../format/shapes.js';
import type { Definitions, PartPlant } from './part.js';
import { sampledModel, type TimedModel } from './sampled-model.js';

function lineShape(): Shape {
  const inspection = {
    W: matrix('Process noise.'),
    C: matrix('Its sensors.'),
    V: matrix('Their noise.'),
    L: matrix('Your own filter gain.'),
  };
  const control = {
    B: matrix('Its actuators.'),
    reference: vector('The state to aim for.'),
    Q: matrix('The weight of the state.'),
    R: matrix('The weight of the input.'),
    K: matrix('Your own feedback gain.'),
    Kr: matrix('Your own reference gain.'),
  };
  const entry = record('Stage 0.', { mean: vector('The mean state of a new part.'), ...inspection }, ['mean', 'W']);
  const stage = record('A stage.', { A: matrix('From the last state to this one.'), ...control, ...inspection }, [
    'A',
    'W',
  ]);
  return record('By default the published three-stage line.', { entry, stages: listOf('In order.', stage) }, [
    'entry',
    'stages',
  ]);
}

export function plants(): Definitions<PartPlant> {
  const initial = vector('The true state one step before the first frame. Default 0.');
  const period = number('The time between frames, in ms. Default 1000.');
  const noise = {
    type: ['string', 'object'],
    description: 'A law, { "studentT": degrees }, or a law for each of process, sensors and multiplicative.',
    examples: ['gaussian', 'uniform', 'corners', 'laplace'],
  };
  const stageAttack = {
    stage: whole('0 is the entry.'),
    bias: vector("Added to the stage's readings."),
    snr: number("The attack's size, in place of a bias."),
    direction: vector('For snr. By default each run draws one.'),
    ...span(),
  };

  return {
    linearPlant: {
      description: 'Your own matrices.',
      options: { model: defined('model'), initial, period, noise },
      required: ['model'],
      build: ({ model, ...options }: LinearPlantOptions & { model: TimedModel }) =>
        linearPlant(sampledModel(model, options.period ?? 1000), options),
    },
    quadrupleTank: {
      description: 'Four tanks, two pumps and two level sensors.',
      options: {
        dynamics: choice('Default published.', 'published', 'physical', 'nonlinear'),
        initial,
        noise: choice('Default uniform.', 'uniform', 'corners'),
      },
      build: quadrupleTank,
    },
    invertedPendulum: {
      description: 'A pendulum with an uncertain mass.',
      options: {
        mass: number("The model's. Default 5."),
        trueMass: number("The plant's. Default mass."),
        variance: number("The model's multiplicative variance. Default 0."),
        trueVariance: number("The plant's. Default variance."),
        noiseVariance: number('Default 2.'),
        dynamics: choice('Default linear.', 'linear', 'nonlinear'),
        initial,
        noise,
      },
      build: invertedPendulum,
    },
    productionLine: {
      description:
        'A multistage line, with one frame a part. Its attacks lie inside it, since they mislead later stages.',
      options: {
        line: lineShape(),
        period,
        attacks: listOf('Sensor attacks.', record('An attack.', stageAttack, ['stage'])),
      },
      build: ({ line = threeStageLine(), ...options }: ProductionLineOptions & { line?: Line }) =>
        productionLine(designLine(line), options),
    },
  };
}
