import { badFrame, checkOptions, describe, type FrameOperator, lift, type Measured, ResiduaError } from '@residua/core';
import {
  blockMatrix,
  type FlatMatrix,
  flatten,
  groupOverlap,
  type MatrixLike,
  multiply,
  sidesOf,
  toCovariance,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { Whitener } from '../statistics/whitener.js';
import type { Localised } from './localised.js';
import { RatioModel } from './ratio-model.js';
import { type RatioOptions, RatioTests } from './ratio-tests.js';
import { withinRange } from './read-part.js';
import { type Sight, sightOf } from './sight.js';
import { checkGroups, type SignatureGroup } from './signature-groups.js';

/** The options of `localise`. */
export interface LocaliseOptions extends RatioOptions {
  /** The usual covariance of a healthy residual. A frame that brings its own is judged by that. */
  readonly covariance: MatrixLike;
  /** What can be blamed. By default each entry of the residual, alone. */
  readonly groups?: readonly SignatureGroup[];
}

/** What `localise` needs of a frame. Every estimator adds it. */
export interface HasResidual {
  /** `NaN` where a reading is missing. */
  readonly residual: number[];
  readonly residualCovariance?: number[][];
}

/** The operator, and what its design found. */
export interface Localiser extends FrameOperator<HasResidual, Localised> {
  /** The pairs of groups that look alike: some fault of one moves the residual just as a fault of the other does. */
  readonly indistinguishable: readonly [number, number][];
}

/** The signatures as they look under one covariance and one set of missing entries. */
interface View {
  readonly covariance: number[][];
  readonly present: readonly number[];
  readonly toScores: FlatMatrix[];
  readonly sights: Sight[] | undefined;
}

/** Each signature, whitened and transposed. Entries that `residual` lacks are left out. */
function whitenAll(
  signatures: readonly Matrix[],
  residual: readonly number[],
  residualCovariance: number[][],
): Matrix[] {
  const whitener = new Whitener();
  const present = residual.filter(entry => !Number.isNaN(entry)).length;
  return signatures.map(signature => {
    const white = new Matrix(signature.columns, present);
    for (let j = 0; j < signature.columns; j++) {
      const column = residual.map((entry, i) => (Number.isNaN(entry) ? entry : signature.get(i, j)));
      whitener.read({ residual: column, residualCovariance });
      white.setRow(j, Array.from(whitener.white.subarray(0, present)));
    }
    return white;
  });
}

function sameEntries(a: readonly number[][], b: readonly number[][]): boolean {
  return a === b || a.every((row, i) => row.every((entry, j) => entry === b[i][j]));
}

/**
 * Names the sensors or units behind a residual's bias, as `stageLikelihood` names stages: by each group's likelihood
 * ratio for the latest frame and for a moving average, and by a group lasso where it takes several.
 */
export function localise(options: LocaliseOptions): Localiser {
  checkOptions('localise', options, ['covariance', 'groups', 'falseAlarmRate', 'runLength', 'weight']);
  const size = sidesOf(options.covariance).rows ?? 1;
  const usual = toCovariance('covariance', options.covariance, size, 'residual').to2DArray();
  const signatures = checkGroups(options.groups, size);
  const stacked = blockMatrix(whitenAll(signatures, usual[0], usual).map(white => [white]));
  const sizes = signatures.map(signature => signature.columns);
  const model = new RatioModel(stacked.mmul(stacked.transpose()), sizes);
  const blind = model.groups.ranks.indexOf(0);
  if (blind >= 0)
    throw new ResiduaError('INVALID_OPTION', `groups[${blind}] has a signature of zeros: it never shows.`);
  const tests = new RatioTests('localise', model, options);
  const whitener = new Whitener();
  let view: View | undefined;

  const viewOf = (residual: number[], covariance: number[][]): View => {
    if (view?.present === whitener.present && sameEntries(view.covariance, covariance)) return view;
    const white = whitenAll(signatures, residual, covariance);
    const sights = white.map((own, g) => sightOf(own.mmul(own.transpose()), model.groups.bases[g]));
    const toScores = white.map(own => flatten(own));
    const unusual = sights.some(sight => sight.length > 0);
    return { covariance, present: whitener.present, toScores, sights: unusual ? sights : undefined };
  };

  const operator = lift({
    name: 'localise',
    config: { usual, signatures: signatures.map(signature => signature.to2DArray()), weight: tests.weight },
    init: () => tests.init(),
    step(memory, frame: HasResidual & Partial<Measured>): Localised {
      const { y, residual, residualCovariance = usual } = frame;
      if (Array.isArray(residual) && residual.length !== size) {
        throw badFrame(`residual is ${describe(residual)} but covariance is ${size}×${size}.`);
      }
      const checked = { y, residual, residualCovariance };
      whitener.read(checked);
      view = viewOf(residual, residualCovariance);
      // With finite entries, only overflow gives a NaN.
      const white = Array.from(whitener.white, entry => withinRange(Number.isNaN(entry) ? Number.MAX_VALUE : entry));
      return tests.step(memory, frame, { scores: view.toScores.map(own => multiply(own, white)), sights: view.sights });
    },
  });
  return Object.assign(operator, { indistinguishable: groupOverlap(model.groups).indistinguishable });
}
