import { ResiduaError } from '@residua/core';
import { factorCholesky, multiplyInto, solveCholesky } from '@residua/math';
import { inputProducts, outputProducts, type Products } from './products.js';

/** How far a predictor looks back, and how hard its coefficients are drawn to 0, as a share of each input's energy. */
export interface Setting {
  readonly lags: number;
  readonly ridge: number;
}

/** Ridge regression of `f(k)` on `[1, f(k−1), …, f(k−lags)]`: a row of coefficients for each channel. */
export function solveRidge(products: Products, { lags, ridge }: Setting): Float64Array {
  const { size } = products;
  const inputs = 1 + size * lags;
  const G = inputProducts(products, inputs);
  const rows = G[0];
  // The least penalty keeps an input that barely moved in these rows from getting a huge coefficient.
  for (let i = 1; i < inputs; i++) G[i * inputs + i] += ridge * Math.max(G[i * inputs + i], 1e-3 * rows);
  if (!factorCholesky(G, inputs)) throw new ResiduaError('NO_SOLUTION', 'The healthy rows give no regression.');
  const B = new Float64Array(size * inputs);
  for (let i = 0; i < size; i++) {
    const b = B.subarray(i * inputs, (i + 1) * inputs);
    b.set(outputProducts(products, i).subarray(0, inputs));
    solveCholesky(G, b, inputs);
  }
  return B;
}

/** `Σ r rᵀ = FᵀF − HᵀBᵀ + B (G Bᵀ − H)` over the rows behind `products`, with no pass over those rows. */
export function residualScatter(products: Products, B: Float64Array): Float64Array {
  const { size, width } = products;
  const inputs = B.length / size;
  const G = inputProducts(products, inputs);
  const scatter = new Float64Array(size * size);
  const [half, column] = [new Float64Array(inputs), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    // Row i of B G − 2 Hᵀ. Its product with Bᵀ is right once it is made symmetric.
    const own = outputProducts(products, i);
    multiplyInto(half, G, B.subarray(i * inputs, (i + 1) * inputs));
    for (let k = 0; k < inputs; k++) half[k] -= 2 * own[k];
    multiplyInto(column, B, half);
    for (let j = 0; j < size; j++) {
      const entry = (column[j] + own[width - size + j]) / 2;
      scatter[i * size + j] += entry;
      scatter[j * size + i] += entry;
    }
  }
  return scatter;
}
