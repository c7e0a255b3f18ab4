import { symmetricEigen } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** The principal components that are kept explain this share of the variance. */
const EXPLAINED = 0.9;

/** Whether a row alarms, and its columns in order of their contribution to Q. */
export type PcaMonitor = (y: readonly number[]) => { alarm: boolean; suspects: number[] };

/**
 * The industry's baseline: Hotelling's T² on the leading components of the standardised rows, and the squared error Q
 * off them. Each limit is the healthy rows' quantile for half the false-alarm rate.
 */
export function fitPca(rows: readonly number[][], falseAlarmRate: number): PcaMonitor {
  const X = new Matrix(rows as number[][]);
  const mean = X.mean('column');
  const scale = X.standardDeviation('column').map(spread => spread || 1);
  X.subRowVector(mean).divRowVector(scale);
  const { values, vectors } = symmetricEigen(X.transpose().mmul(X).div(rows.length));

  const total = values.reduce((a, b) => a + b);
  const components: { variance: number; loading: number[] }[] = [];
  let explained = 0;
  for (const i of [...values.keys()].sort((a, b) => values[b] - values[a])) {
    if (explained >= EXPLAINED * total) break;
    components.push({ variance: values[i], loading: vectors.getColumn(i) });
    explained += values[i];
  }

  function statistics(y: readonly number[]): { T2: number; Q: number; error: number[] } {
    const error = y.map((reading, j) => (reading - mean[j]) / scale[j]);
    let T2 = 0;
    for (const { variance, loading } of components) {
      const score = loading.reduce((sum, entry, j) => sum + entry * error[j], 0);
      T2 += (score * score) / variance;
      for (let j = 0; j < error.length; j++) error[j] -= score * loading[j];
    }
    return { T2, Q: error.reduce((sum, entry) => sum + entry * entry, 1e-12), error };
  }

  const healthy = rows.map(statistics);
  const limit = (key: 'T2' | 'Q'): number =>
    Float64Array.from(healthy, row => row[key]).sort()[Math.floor((1 - falseAlarmRate / 2) * rows.length)];
  const limits = { T2: limit('T2'), Q: limit('Q') * (1 + 1e-6) };
  return y => {
    const { T2, Q, error } = statistics(y);
    const alarm = T2 > limits.T2 || Q > limits.Q;
    return {
      alarm,
      suspects: alarm ? [...error.keys()].sort((a, b) => Math.abs(error[b]) - Math.abs(error[a])).slice(0, 5) : [],
    };
  };
}
