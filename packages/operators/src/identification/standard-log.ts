import { count, describe, type Measured, ResiduaError, readInput, readReadings } from '@residua/core';
import { allFinite } from '@residua/math';

/** One sample, with each channel scaled to mean 0 and variance 1. */
export interface Row {
  readonly y: number[];
  readonly u: number[];
}

export interface Scaling {
  readonly means: number[];
  readonly deviations: number[];
}

export interface StandardLog {
  /** Unbroken runs of complete frames. */
  readonly stretches: Row[][];
  readonly outputs: Scaling;
  readonly inputs: Scaling;
}

const MOST_CHANNELS = 60;
const MOST_FRAMES = 1_000_000;

function completeStretches(frames: readonly Measured[]): Row[][] {
  const [outputs, inputs] = [frames[0]?.y?.length ?? 0, frames[0]?.u?.length ?? 0];
  if (outputs === 0) throw new ResiduaError('INVALID_FRAME', 'The log needs frames with readings, such as { y, u }.');
  if (outputs + inputs > MOST_CHANNELS || frames.length > MOST_FRAMES) {
    const size = `${count(frames.length, 'frame')} of ${outputs + inputs} channels`;
    throw new ResiduaError(
      'LIMIT_EXCEEDED',
      `The log has ${size}: the limits are ${MOST_FRAMES} and ${MOST_CHANNELS}.`,
    );
  }
  const stretches: Row[][] = [[]];
  frames.forEach((frame, k) => {
    try {
      const row = { y: Array.from(readReadings(frame ?? {}, outputs)), u: Array.from(readInput(frame, inputs)) };
      if (allFinite(row.y)) stretches[stretches.length - 1].push(row);
      else stretches.push([]);
    } catch (error) {
      throw new ResiduaError('INVALID_FRAME', `identifyModel, frame ${k}: ${(error as Error).message}`);
    }
  });
  return stretches.filter(stretch => stretch.length > 0);
}

function standardise(field: 'y' | 'u', rows: readonly Row[]): Scaling {
  const average = (value: (row: Row) => number): number => rows.reduce((sum, row) => sum + value(row), 0) / rows.length;
  const means = rows[0][field].map((_, i) => average(row => row[field][i]));
  const deviations = means.map((mean, i) => Math.sqrt(average(row => (row[field][i] - mean) ** 2)));
  const still = means.findIndex((_, i) => rows.every(row => row[field][i] === rows[0][field][i]));
  if (still >= 0)
    throw new ResiduaError(
      'NO_SOLUTION',
      `${field}[${still}] never changes, so nothing can be learnt of it: leave it out.`,
    );
  if (!allFinite(deviations))
    throw new ResiduaError('INVALID_FRAME', `The values of ${field} are too large to square.`);
  for (const row of rows)
    for (let i = 0; i < means.length; i++) row[field][i] = (row[field][i] - means[i]) / deviations[i];
  return { means, deviations };
}

/** A checked, scaled copy of a log, cut where a reading is missing. */
export function standardLog(log: readonly Measured[]): StandardLog {
  if (!Array.isArray(log))
    throw new ResiduaError('INVALID_FRAME', `The log is ${describe(log)}: give a list of frames.`);
  const stretches = completeStretches(log);
  const rows = stretches.flat();
  if (rows.length < 2) throw new ResiduaError('TOO_FEW_ROWS', `The log has ${count(rows.length, 'complete frame')}.`);
  return { stretches, outputs: standardise('y', rows), inputs: standardise('u', rows) };
}
