import {
  largestEntry,
  type MatrixLike,
  ResiduaError,
  shapeOf,
  sidesOf,
  toCovariance,
  toFitting,
  toMatrix,
  toPerState,
  toSquare,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { checkSchema } from './check-schema.js';
import type { Model, MultiplicativeTerm } from './model.js';
import { validate } from './model.validator.js';

export interface CheckedTerm {
  readonly direction: Matrix;
  readonly variance: number;
}

/** A model whose matrices are finite and fit together. It is a `Model` too. Never mutate its matrices. */
export interface CheckedModel {
  readonly A: Matrix;
  /** It has no columns where the plant has no inputs. */
  readonly B: Matrix;
  readonly C: Matrix;
  readonly W?: Matrix;
  readonly V?: Matrix;
  readonly E?: Matrix;
  readonly F?: Matrix;
  readonly multiplicative: Readonly<Record<'A' | 'B' | 'C', readonly CheckedTerm[]>>;
}

function checkTerms(name: string, nominal: Matrix, terms: readonly MultiplicativeTerm[] = []): CheckedTerm[] {
  const fit = {
    rows: nominal.rows,
    columns: nominal.columns,
    because: `${name} is ${shapeOf(nominal)}: they must be the same size`,
  };
  return terms.map(({ direction, variance }, i) => ({
    direction: toFitting(`multiplicative.${name}[${i}].direction`, direction, fit),
    variance,
  }));
}

/** Other keys are the user's own, but ignoring the `D` of a model from another tool would give wrong residuals. */
function refuseFeedthrough({ D }: Model & { readonly D?: MatrixLike }): void {
  if (D !== undefined && largestEntry(toMatrix('D', D)) > 0) {
    throw new ResiduaError(
      'INVALID_MODEL',
      'D is not zero, but a model has no direct term: subtract D u from the readings first.',
    );
  }
}

/** Checks a model's structure with ajv and then its shapes, and copies it. */
export function checkModel(model: Model): CheckedModel {
  if (typeof model === 'function' && 'model' in model) {
    throw new ResiduaError('INVALID_MODEL', 'model is a plant: give its model, as in plant.model.');
  }
  checkSchema(validate, model, { code: 'INVALID_MODEL', root: 'model' });
  refuseFeedthrough(model);
  const stated =
    sidesOf(model.C).columns ?? [model.B, model.W, model.E, model.V, model.F].map(M => sidesOf(M).rows).find(Boolean);
  const A = toSquare('A', model.A, stated);
  const B = model.B === undefined ? new Matrix(A.rows, 0) : toPerState('B', model.B, A, 'row');
  const C = toPerState('C', model.C, A, 'column');
  const perOutput = { rows: C.rows, because: `C is ${shapeOf(C)}: F needs one row per output` };

  return {
    A,
    B,
    C,
    ...(model.W !== undefined && {
      W: toCovariance('W', model.W, A.rows, 'state'),
      V: toCovariance('V', model.V, C.rows, 'output'),
    }),
    ...(model.E !== undefined && { E: toPerState('E', model.E, A, 'row'), F: toFitting('F', model.F, perOutput) }),
    multiplicative: {
      A: checkTerms('A', A, model.multiplicative?.A),
      B: checkTerms('B', B, model.multiplicative?.B),
      C: checkTerms('C', C, model.multiplicative?.C),
    },
  };
}

/** The noise covariances. Noise that is only bounded is taken as uniform, with variance 1/3 in each entry. */
export function noiseCovariances({ W, V, E, F }: CheckedModel): { W: Matrix; V: Matrix } {
  if (W && V) return { W, V };
  if (E && F) return { W: E.mmul(E.transpose()).div(3), V: F.mmul(F.transpose()).div(3) };
  throw new ResiduaError(
    'INVALID_MODEL',
    'The model has no noise: give the covariances W and V, or the bounds E and F.',
  );
}

export function noiseBounds({ E, F }: CheckedModel): { E: Matrix; F: Matrix } {
  if (E && F) return { E, F };
  throw new ResiduaError('INVALID_MODEL', 'The model has no noise bounds: a set-based method needs E and F.');
}
