/** How many changes in a row must lie on a coarser grid before that is no longer luck. */
export const GRID_STREAK = 8;

/** A column's resolution is judged from this many rows. */
const SAMPLE = 10_000;

/** Digits within this share of a step from its multiples are an artefact of conversion. */
const JITTER = 0.01;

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

/** Whether the readings step between neighbouring multiples of `step`, and lie on them but for a trace of jitter. */
function countsIn(step: number, readings: Float64Array): boolean {
  let [moves, last] = [0, Number.NaN];
  for (const reading of readings) {
    if (Number.isNaN(reading)) continue;
    const count = Math.round(reading / step);
    if (Math.abs(reading / step - count) > JITTER) return false;
    if (Math.abs(count - last) === 1) moves++;
    last = count;
  }
  return moves >= GRID_STREAK;
}

/**
 * The coarsest decimal step that a stretch of the column keeps to. That is not always its finest: an export
 * with five significant digits has a step that grows with the reading, and a meter that counts whole units may
 * write them as 31.9986 and 32.0012.
 */
export function resolutionOf(column: Float64Array): number {
  let [finest, coarsest, streak, streakStep, last] = [1, 0, 0, 1, Number.NaN];
  const sample = column.subarray(0, SAMPLE);
  for (const reading of sample) {
    if (reading === last || reading === 0 || Number.isNaN(reading)) continue;
    last = reading;
    const step = decimalStep(reading);
    finest = Math.min(finest, step);
    streakStep = streak === 0 ? step : Math.min(streakStep, step);
    streak = streakStep > coarsest ? streak + 1 : 0;
    if (streak === GRID_STREAK) [coarsest, streak] = [streakStep, 0];
  }
  const written = Math.max(finest, coarsest);
  for (let scale = 1; scale < 1e11 && 1 / scale > written; scale *= 10)
    if (countsIn(1 / scale, sample)) return 1 / scale;
  return written;
}
