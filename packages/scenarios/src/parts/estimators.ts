import { checkModel, noiseCovariances } from '@residua/core';
import { addProduct, congruence, filterRiccati, flatten, type MatrixLike, multiply } from '@residua/math';
import {
  extendedKalmanFilter,
  type FixedGainFilterOptions,
  fixedGainFilter,
  type KalmanFilterOptions,
  kalmanFilter,
  type NonlinearFilterOptions,
  type NonlinearModel,
  type UnscentedKalmanFilterOptions,
  unscentedKalmanFilter,
  type ZonotopicKalmanFilterOptions,
  zonotopicKalmanFilter,
} from '@residua/operators';
import { belief, choice, flag, matrix, number, record, vector, whole } from '../format/shapes.js';
import {
  type BuiltPart,
  type Definitions,
  type DesignFigures,
  lacking,
  type PartContext,
  type PartOperator,
} from './part.js';

function steadyFigures(context: PartContext): DesignFigures {
  const model = checkModel(context.model());
  const { W, V } = noiseCovariances(model);
  const { P, L } = filterRiccati(model.A, model.C, W, V);
  return { 'steady gain L': L.to2DArray(), 'steady residual covariance': congruence(model.C, P).add(V).to2DArray() };
}

/** The plant's own equations where it offers them, and otherwise the linear model's. */
function equations(context: PartContext): NonlinearModel {
  const model = checkModel(context.model());
  const [A, B, C] = [flatten(model.A), flatten(model.B), flatten(model.C)];
  const { advance = (x, u) => addProduct(multiply(A, x), B, u), output = x => multiply(C, x) } = context.plant;
  return { advance, output, ...noiseCovariances(model) };
}

export function estimators(): Definitions<PartOperator | BuiltPart> {
  const steady = flag('Start with the steady gain.');
  return {
    kalmanFilter: {
      description: 'The Kalman filter.',
      options: {
        initial: belief(),
        steady,
        reuseGain: flag('Stop recomputing a gain that has converged. Default true.'),
      },
      build: (options: KalmanFilterOptions, context) => ({
        operator: kalmanFilter(context.model(), options),
        figures: () => steadyFigures(context),
      }),
    },
    fixedGainFilter: {
      description: 'An observer with a given gain.',
      options: { L: matrix("In predictor form. By default that of the controller's design."), initial: belief() },
      build: ({ L, ...options }: FixedGainFilterOptions & { L?: MatrixLike }, { model, gains }) =>
        fixedGainFilter(
          model(),
          { K: gains?.K, L: L ?? gains?.L ?? lacking('L, or a controller that designs one') },
          options,
        ),
    },
    zonotopicKalmanFilter: {
      description: 'A set that holds the state, for bounded noise.',
      options: {
        initial: record(
          'A set that holds the state one step before the first frame.',
          { center: vector('Its centre.'), generators: matrix('One column each; a number gives a box.') },
          ['center', 'generators'],
        ),
        columns: whole('The most generators to keep.', 1),
        steady,
        reduction: record('How to shed generators.', {
          method: choice('The method.', 'box', 'cluster'),
          weight: matrix('The metric.'),
        }),
      },
      required: ['initial'],
      build: (options: ZonotopicKalmanFilterOptions, context) => zonotopicKalmanFilter(context.model(), options),
    },
    extendedKalmanFilter: {
      description: "Follows a nonlinear plant's own equations, by their slopes.",
      options: { initial: belief() },
      required: ['initial'],
      build: (options: NonlinearFilterOptions, context) => extendedKalmanFilter(equations(context), options),
    },
    unscentedKalmanFilter: {
      description: "Follows a nonlinear plant's own equations, by sigma points.",
      options: {
        initial: belief(),
        alpha: number('Their spread.'),
        beta: number("The centre's extra weight."),
        kappa: number('A second spread.'),
      },
      required: ['initial'],
      build: (options: UnscentedKalmanFilterOptions, context) => unscentedKalmanFilter(equations(context), options),
    },
  };
}
