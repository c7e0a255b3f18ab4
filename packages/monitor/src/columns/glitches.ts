/** How many times the width of its usual range a reading must lie outside that range. */
export const FAR_OUT = 3;

/** The quantiles come from about this many readings. */
const SAMPLE = 5000;

/** Marks as missing the readings that no plant gave, such as −9999, and returns how many there were. */
export function removeGlitches(column: Float64Array): number {
  const stride = Math.ceil(column.length / SAMPLE);
  const sorted = column.filter((reading, i) => i % stride === 0 && !Number.isNaN(reading)).sort();
  const tail = Math.ceil(0.02 * sorted.length);
  const [low, high] = [sorted[tail], sorted[sorted.length - 1 - tail]];
  // A channel that nearly always reads the same, like a standby pump, has no range to judge by.
  if (!(sorted[sorted.length >> 2] < sorted[(3 * sorted.length) >> 2])) return 0;

  let removed = 0;
  for (let i = 0; i < column.length; i++) {
    if (column[i] < low - FAR_OUT * (high - low) || column[i] > high + FAR_OUT * (high - low)) {
      column[i] = Number.NaN;
      removed++;
    }
  }
  return removed;
}
