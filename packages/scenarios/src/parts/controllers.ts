import { checkModel, type Model } from '@residua/core';
import { type MatrixLike, spectralRadius, toFitting } from '@residua/math';
import {
  designLqg,
  designLqz,
  designMlqg,
  type LqgWeights,
  type StateFeedbackOptions,
  setPoint,
  stateFeedback,
  varianceMargin,
} from '@residua/operators';
import { Matrix } from 'ml-matrix';
import { choice, limits, matrix, record, vector } from '../format/shapes.js';
import type { BuiltPart, Definitions, DesignFigures, PartContext, PartGains } from './part.js';

type Feedback = StateFeedbackOptions & { readonly output?: readonly number[] };

function radii(model: Model, { K, L }: PartGains): DesignFigures {
  const { A, B, C } = checkModel(model);
  return {
    'spectral radius of A − B K (stable below 1)': spectralRadius(Matrix.sub(A, B.mmul(new Matrix(K)))),
    ...(L && { 'spectral radius of A − L C': spectralRadius(Matrix.sub(A, new Matrix(L).mmul(C))) }),
  };
}

function controller(
  gains: PartGains,
  { output, ...options }: Feedback,
  context: PartContext,
  more?: () => DesignFigures,
): BuiltPart {
  const aim = output && { setPoint: setPoint(context.model(), output) };
  return {
    operator: stateFeedback(gains.K, { limits: context.plant.limits, ...aim, ...options }),
    gains,
    figures: () => ({ K: gains.K, ...(gains.L && { L: gains.L }), ...radii(context.model(), gains), ...more?.() }),
  };
}

function meanSquare(designFor: typeof designLqg): (options: LqgWeights & Feedback, context: PartContext) => BuiltPart {
  return ({ Q, R, ...options }, context) => {
    const model = context.model();
    const design = designFor(model, { Q, R });
    const uncertain = Object.values(model.multiplicative ?? {})
      .flat()
      .some(term => term.variance > 0);
    return controller(design, options, context, () => ({
      'mean-square radius (stable below 1)': design.meanSquareRadius,
      ...(uncertain && { 'factor by which the variances may grow': varianceMargin(model, design) }),
      'mean cost of a step': design.cost,
      'residual covariance': design.residualCovariance,
    }));
  };
}

export function controllers(): Definitions<BuiltPart> {
  const feedback = {
    on: choice('The estimate to act on. Default prediction.', 'prediction', 'estimate'),
    setPoint: record('A state to hold.', { state: vector('The state.'), input: vector('The input that holds it.') }, [
      'state',
    ]),
    output: vector('The readings to hold, in place of a setPoint.'),
    limits: limits(),
  };
  const weighted = {
    options: { Q: matrix('The weight of the state.'), R: matrix('The weight of the input.'), ...feedback },
    required: ['Q', 'R'],
  };

  return {
    designLqg: { description: 'State feedback with the LQG gain.', ...weighted, build: meanSquare(designLqg) },
    designMlqg: {
      description: 'The same, allowing for multiplicative noise.',
      ...weighted,
      build: meanSquare(designMlqg),
    },
    designLqz: {
      description: 'The same, for bounded noise.',
      ...weighted,
      build({ Q, R, ...options }: LqgWeights & Feedback, context) {
        const design = designLqz(context.model(), { Q, R });
        return controller(design, options, context, () => ({
          'error radius': design.errorRadius,
          'cost over sets': design.cost,
        }));
      },
    },
    stateFeedback: {
      description: 'Your own gain.',
      options: { K: matrix('u = −K x.'), ...feedback },
      required: ['K'],
      build({ K, ...options }: Feedback & { K: MatrixLike }, context) {
        const { B } = checkModel(context.model());
        const fit = {
          rows: B.columns,
          columns: B.rows,
          because: `it must be ${B.columns}×${B.rows}, inputs by states`,
        };
        return controller({ K: toFitting('K', K, fit).to2DArray() }, options, context);
      },
    },
  };
}
