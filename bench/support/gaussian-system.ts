import { Random } from 'residua';

type Rows = number[][];

/** A stable model with dense matrices, so that no side gains from zeros. */
export function gaussianSystem(states: number, outputs: number, inputs = 0): Record<'A' | 'B' | 'C' | 'W' | 'V', Rows> {
  const random = new Random(1, 'system');
  const dense = (rows: number, columns: number, spread: number, diagonal: number): Rows =>
    Array.from({ length: rows }, (_, i) =>
      Array.from(
        { length: columns },
        (_, j) => (spread * random.gaussian()) / Math.sqrt(columns) + (i === j ? diagonal : 0),
      ),
    );
  const covariance = (size: number): Rows => {
    const root = dense(size, size, 0.05, 0.3);
    return root.map(a => root.map(b => a.reduce((sum, entry, k) => sum + entry * b[k], 0)));
  };
  return {
    A: dense(states, states, 0.15, 0.65),
    B: dense(states, inputs, 1, 0),
    C: dense(outputs, states, 1, 0),
    W: covariance(states),
    V: covariance(outputs),
  };
}
