/** How many changes in a row must lie on a coarser grid before that is no longer luck. */
export const GRID_STREAK = 8;

/** A column's resolution is judged from this many rows. */
const SAMPLE = 10_000;

/** Whether a reading is a multiple of `step`, allowing for a trip through single precision. */
export function onGrid(reading: number, step: number): boolean {
  const steps = Math.abs(reading / step);
  const slack = steps < 1e5 ? 1e-7 * steps : 1e-4;
  return steps < 1e11 && Math.abs(steps - Math.round(steps)) <= slack;
}

/** The largest power of ten, up to 1, of which a reading is a multiple; 0 where it has all its digits. */
export function decimalStep(reading: number): number {
  for (let scale = 1; Math.abs(reading) * scale < 1e11; scale *= 10) if (onGrid(reading, 1 / scale)) return 1 / scale;
  return 0;
}

/**
 * The coarsest decimal step that a stretch of the column keeps to. That is not always its finest: an export
 * with five significant digits has a step that grows with the reading.
 */
export function resolutionOf(column: Float64Array): number {
  let [finest, coarsest, streak, streakStep, last] = [1, 0, 0, 1, Number.NaN];
  for (const reading of column.subarray(0, SAMPLE)) {
    if (reading === last || reading === 0 || Number.isNaN(reading)) continue;
    last = reading;
    const step = decimalStep(reading);
    finest = Math.min(finest, step);
    streakStep = streak === 0 ? step : Math.min(streakStep, step);
    streak = streakStep > coarsest ? streak + 1 : 0;
    if (streak === GRID_STREAK) [coarsest, streak] = [streakStep, 0];
  }
  return Math.max(finest, coarsest);
}
