import { Matrix } from 'ml-matrix';
import { describe } from '../checks/describe.js';
import { checkOptions, requireNonNegative } from '../checks/options.js';
import { blockMatrix } from '../matrices/blocks.js';
import { toFitting } from '../matrices/shapes.js';
import { MAX_SIDE, type MatrixLike, toVector } from '../matrices/to-matrix.js';
import { ResiduaError } from '../residua-error.js';
import { BlockDescent } from './block-descent.js';
import { groupStarts } from './groups.js';

/** The argument of `groupLasso`. */
export interface GroupLassoProblem {
  /** Each group's columns, with a row for each entry of `target`. Orthonormal columns converge fastest. */
  readonly groups: readonly MatrixLike[];
  readonly target: readonly number[];
  /** `λ`. An orthonormal group of `d` columns stays at zero while it explains a length under `λ √d / 2`. */
  readonly penalty: number;
  /** Coefficients to start from, such as those for a nearby penalty. */
  readonly start?: readonly (readonly number[])[];
}

/** The coefficients that `groupLasso` found, and how nearly optimal they are. */
export interface GroupLassoSolution {
  /** One list for each group. A group that is not needed is exactly zero. */
  readonly coefficients: number[][];
  /** By how much the optimality conditions are missed, as a share of the largest entry of `Xᵀ target`. */
  readonly violation: number;
  readonly sweeps: number;
}

const TOLERANCE = 1e-10;

/** Multiplications allowed before giving up: a few seconds. */
const MOST_WORK = 2e9;
const MOST_SWEEPS = 1e6;

/** Yuan and Lin's group lasso: minimises `‖target − Σ X_g β_g‖² + penalty Σ √d_g ‖β_g‖`. */
export function groupLasso(problem: GroupLassoProblem): GroupLassoSolution {
  checkOptions('groupLasso', problem, ['groups', 'target', 'penalty', 'start']);
  const target = toVector('target', problem.target);
  const penalty = requireNonNegative('penalty', problem.penalty);
  if (!Array.isArray(problem.groups) || problem.groups.length === 0) {
    throw new ResiduaError('INVALID_OPTION', `groups is ${describe(problem.groups)}: list at least one matrix.`);
  }
  const fit = { rows: target.length, because: `target has length ${target.length}: a group needs a row per entry` };
  const groups = problem.groups.map((group, g) => toFitting(`groups[${g}]`, group, fit));
  const sizes = groups.map(group => group.columns);
  const starts = groupStarts(sizes);
  const columns = starts[sizes.length];
  if (columns > MAX_SIDE) throw new ResiduaError('LIMIT_EXCEEDED', `groups has over ${MAX_SIDE} columns, the limit.`);
  const beta = new Float64Array(columns);
  if (problem.start !== undefined) {
    for (const [g, size] of sizes.entries()) beta.set(toVector(`start[${g}]`, problem.start?.[g], size), starts[g]);
  }

  const Xt = blockMatrix([groups]).transpose();
  const descent = new BlockDescent(Xt.mmul(Xt.transpose()), sizes);
  const c = Xt.mmul(Matrix.columnVector(target)).to1DArray();
  // Zero is then the answer, and no other start could meet a tolerance that is a share of zero.
  if (c.every(entry => entry === 0)) beta.fill(0);
  const thresholds = sizes.map(size => (penalty * Math.sqrt(size)) / 2);
  const most = Math.min(MOST_SWEEPS, Math.ceil(MOST_WORK / columns ** 2));
  const violation = descent.solve(c, thresholds, beta, TOLERANCE, most);
  if (!(violation <= TOLERANCE)) {
    const advice = 'Make the columns of each group orthonormal, or raise the penalty';
    throw new ResiduaError('NOT_CONVERGED', `groupLasso is not optimal after ${descent.sweeps} sweeps. ${advice}.`);
  }
  const coefficients = sizes.map((_, g) => Array.from(beta.subarray(starts[g], starts[g + 1])));
  return { coefficients, violation, sweeps: descent.sweeps };
}
