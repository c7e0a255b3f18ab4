import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect } from 'vitest';

type Numbers = Matrix | number | readonly Numbers[];

const entriesOf = (value: Numbers): number[] =>
  typeof value === 'number' ? [value] : Matrix.isMatrix(value) ? value.to1DArray() : value.flatMap(entriesOf);

/** Entry by entry, to within `tolerance` times the largest expected entry, or times 1 if that is more. */
export function expectClose(actual: Numbers, expected: Numbers, tolerance = 1e-9): void {
  const [got, wanted] = [entriesOf(actual), entriesOf(expected)];
  expect(got).toHaveLength(wanted.length);
  const size = wanted.reduce((most, entry) => Math.max(most, Math.abs(entry)), 1);
  const miss = got.reduce((most, entry, i) => Math.max(most, Math.abs(entry - wanted[i])), 0);
  expect(miss / size, `${got.slice(0, 12)} against ${wanted.slice(0, 12)}`).toBeLessThanOrEqual(tolerance);
}

/** Quarters from −2 to 2, half of them 0, so that singular and defective matrices are common. */
export function sparseMatrix(rows: number, columns: number): fc.Arbitrary<Matrix> {
  const entry = fc.oneof(fc.constant(0), fc.integer({ min: -8, max: 8 }));
  const length = rows * columns;
  return fc
    .array(entry, { minLength: length, maxLength: length })
    .map(data => Matrix.from1DArray(rows, columns, data).div(4));
}

/** `M Mᵀ`. */
export const gram = (M: Matrix): Matrix => M.mmul(M.transpose());

/** Whether `hits` out of `trials` independent ones fits `rate`, to five standard deviations: wrong once in 10⁶. */
export function expectRate(hits: number, trials: number, rate: number): void {
  expect(Math.abs(hits - rate * trials), `${hits} of ${trials}`).toBeLessThan(
    5 * Math.sqrt(trials * rate * (1 - rate)),
  );
}

/** Whether the mean of independent `samples` fits `mean`, to five standard errors. */
export function expectMean(samples: readonly number[], mean: number): void {
  const average = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const variance = samples.reduce((sum, sample) => sum + (sample - average) ** 2, 0) / (samples.length - 1);
  expect(Math.abs(average - mean), `the mean is ${average}`).toBeLessThan(5 * Math.sqrt(variance / samples.length));
}
