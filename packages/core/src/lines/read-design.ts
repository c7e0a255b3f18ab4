import { fromRows, ResiduaError } from '@residua/math';
import type { Matrix } from 'ml-matrix';
import { type CheckedStage, checkLine } from './check-line.js';
import type { LineDesign } from './line.js';

/** A stage with all its gains. */
export interface DesignedStage extends CheckedStage {
  readonly K: Matrix;
  readonly Kr: Matrix;
  readonly L: Matrix;
}

const LISTS = ['sensors', 'K', 'Kr', 'L', 'H', 'Hd', 'mean', 'covariance', 'information'] as const;

/** The stages of a design, the entry first. `owner` is named if the argument is no design. */
export function readDesign(owner: string, design: LineDesign): DesignedStage[] {
  if (!LISTS.every(key => Array.isArray(design?.[key])) || design.L.length !== design.line?.stages?.length + 1) {
    throw new ResiduaError('INVALID_MODEL', `${owner} needs a line's design: pass it designLine(line).`);
  }
  return checkLine(design.line).map((stage, k) => ({
    ...stage,
    K: fromRows(design.K[k - 1] ?? [], stage.A.columns),
    Kr: fromRows(design.Kr[k - 1] ?? [], stage.A.rows),
    L: fromRows(design.L[k], stage.C.rows),
  }));
}
