/** The entries that are not `NaN`, smallest first. */
export function sortedValues(values: Float64Array): Float64Array {
  return values.filter(value => !Number.isNaN(value)).sort();
}

export function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.min(Math.floor(share * sorted.length), sorted.length - 1)];
}

/** A quantile with fewer values than this above it is mostly luck. */
const FEWEST_ABOVE = 8;

/**
 * The level that a share `rate` of such values pass. Beyond the eighth largest it is extrapolated, taking their squares
 * to have an exponential tail, as those of Gaussian residuals do. The few largest values have no say.
 */
export function upperLevel(sorted: Float64Array, rate: number): number {
  const above = rate * sorted.length;
  if (above >= FEWEST_ABOVE) return quantile(sorted, 1 - rate);
  const square = (rank: number): number => sorted[Math.max(sorted.length - rank, 0)] ** 2;
  const centre = (first: number, last: number): [number, number] => {
    let [squares, logs] = [0, 0];
    for (let rank = first; rank <= last; rank++) [squares, logs] = [squares + square(rank), logs + Math.log(rank)];
    return [squares / (last - first + 1), logs / (last - first + 1)];
  };
  const furthest = Math.max(Math.min(9 * FEWEST_ABOVE, sorted.length >> 1), 2 * FEWEST_ABOVE);
  const [near, far] = [centre(FEWEST_ABOVE / 2, 1.5 * FEWEST_ABOVE), centre(Math.ceil(furthest / 2), furthest)];
  const slope = (near[0] - far[0]) / (far[1] - near[1]);
  return Math.sqrt(Math.max(near[0] + slope * (near[1] - Math.log(above)), 0));
}
