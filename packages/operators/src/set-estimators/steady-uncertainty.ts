import { ResiduaError } from '@residua/core';
import {
  absoluteSum,
  blockMatrix,
  congruence,
  cushionedInvariantSet,
  type FlatMatrix,
  flatten,
  multiply,
  type Reduction,
  reduceGenerators,
  solveLyapunov,
  trustedZonotope,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { type BoundedModel, correctionGain, steadyObserver } from './bounded-model.js';
import type { RoundingMargins } from './rounding-margins.js';
import {
  type ErrorBound,
  type SetMemory,
  type SetStep,
  type SetUncertainty,
  VaryingUncertainty,
} from './set-uncertainty.js';

const TOLERANCE = 1e-3;
/** An invariant set with more generators than this, or than 40 a state, is reduced. It still bounds the error. */
const MOST_COLUMNS = 1000;

/**
 * The filter with the steady gain. From the start, and after a missing reading, it follows the set step by step. Once
 * what is left of that set fits in the invariant set's cushion, every step is the same and costs next to nothing.
 */
export class SteadyUncertainty implements SetUncertainty {
  private readonly moving: VaryingUncertainty;
  private readonly settled: SetStep;
  private readonly A: Matrix;
  private readonly closed: FlatMatrix;
  private readonly gainSizes: FlatMatrix;
  /** A third of the cushion each is for the transient, the state's rounding and the readings' rounding. */
  private readonly room: number[];
  private readonly reduction: Reduction;

  /** With `showReduced` the frames show reduced sets, but the filter goes on from its own. */
  constructor(model: BoundedModel, reduction: Reduction, showReduced: boolean) {
    const { A, C, E, F, W, V } = model;
    const M = correctionGain(model, steadyObserver(model).P);
    const L = A.mmul(M);
    const closed = Matrix.sub(A, L.mmul(C));
    const { set, cushion } = cushionedInvariantSet(closed, blockMatrix([[E, L.mmul(F).neg()]]), TOLERANCE, 0.5);
    const columns = Math.max(40 * A.rows, Math.min(set.columns + A.rows, MOST_COLUMNS));
    const prior = solveLyapunov(closed, congruence(L, V).add(W));
    if (prior === undefined) throw new ResiduaError('UNSTABLE', 'The steady gain leaves A − L C unstable.');
    const posterior = congruence(Matrix.eye(A.rows).sub(M.mmul(C)), prior).add(congruence(M, V));

    this.A = A;
    this.closed = flatten(closed);
    this.gainSizes = flatten(Matrix.abs(L));
    this.room = cushion.map(width => width / 3);
    this.reduction = showReduced ? reduction : { columns: Number.POSITIVE_INFINITY, method: 'box' };
    this.moving = new VaryingUncertainty(model, { columns, method: 'box', weight: reduction.weight });
    const outputMargins = multiply(flatten(Matrix.abs(C)), this.room);
    const whole = this.moving.assume(set.generators, outputMargins, posterior.to2DArray(), flatten(M));
    const fewer = show(whole, { columns: columns + F.columns + C.rows, method: 'cluster' });
    const error = { ...whole.error, generators: fewer.shown, halfWidths: fewer.shown.map(absoluteSum) };
    this.settled = { ...show(fewer, this.reduction), error };
    this.settled.residualSet.prepare();
  }

  errorOf(memory: SetMemory): ErrorBound {
    return memory.error ?? this.settled.error;
  }

  advance(memory: SetMemory, margins: RoundingMargins, present: readonly number[]): SetStep {
    const { settled } = this;
    const complete = present.length === margins.output.length;
    const usual = complete && this.absorbs(margins);
    if (usual && memory.error === null) return settled;

    const error = this.errorOf(memory);
    const transient =
      memory.transient ??
      this.A.transpose()
        .mulColumnVector([...error.halfWidths])
        .to2DArray();
    if (usual && this.room.every((room, i) => absoluteSum(transient.map(column => column[i])) <= room)) {
      memory.error = null;
      memory.transient = null;
      return settled;
    }
    memory.error = error;
    const step = this.moving.advance(memory, margins, present, complete ? settled.correction : undefined);
    memory.transient = usual ? transient.map(column => multiply(this.closed, column)) : null;
    return show(complete ? { ...step, gain: settled.gain } : step, this.reduction);
  }

  private absorbs({ state, output }: RoundingMargins): boolean {
    const { room, gainSizes } = this;
    for (let i = 0, at = 0; i < room.length; i++) {
      let fedBack = 0;
      for (let j = 0; j < output.length; j++) fedBack += gainSizes.data[at++] * output[j];
      if (!(state[i] <= room[i] && fedBack <= room[i])) return false;
    }
    return true;
  }
}

function show(step: SetStep, reduction: Reduction): SetStep {
  const { center, generators } = step.residualSet;
  // The weight is for states, and the residual set has a row for each output.
  const forOutputs = { columns: Math.max(reduction.columns, center.length), method: reduction.method };
  const residualSet = trustedZonotope(center, reduceGenerators(generators, forOutputs));
  return { ...step, shown: reduceGenerators(step.shown, reduction), residualSet };
}
