/** What one pass over a column shows. Steps are taken between readings that follow each other in one run. */
export interface ColumnSummary {
  readonly present: number;
  readonly mean: number;
  readonly spread: number;
  readonly lowest: number;
  readonly highest: number;
  /** How many different values it takes, counted up to `MANY_VALUES`. */
  readonly values: number;
  readonly whole: boolean;
  readonly rises: number;
  readonly falls: number;
}

export const MANY_VALUES = 64;

export function summarise(column: Float64Array, starts: Uint8Array): ColumnSummary {
  const seen = new Set<number>();
  let [present, mean, squares, rises, falls] = [0, 0, 0, 0, 0];
  let [lowest, highest, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.NaN];
  let whole = true;
  for (let i = 0; i < column.length; i++) {
    const x = column[i];
    if (starts[i]) last = Number.NaN;
    if (Number.isNaN(x)) continue;
    const offset = x - mean;
    mean += offset / ++present;
    squares += offset * (x - mean);
    lowest = Math.min(lowest, x);
    highest = Math.max(highest, x);
    whole &&= Number.isInteger(x);
    if (seen.size < MANY_VALUES) seen.add(x);
    if (x > last) rises++;
    if (x < last) falls++;
    last = x;
  }
  const spread = Math.sqrt(squares / Math.max(present, 1));
  return { present, mean, spread, lowest, highest, values: seen.size, whole, rises, falls };
}
