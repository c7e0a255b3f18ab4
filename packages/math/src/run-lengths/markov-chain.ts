/**
 * The long-run mean of `values` over a Markov chain whose rows of transition probabilities are `P`, which it uses up.
 * Grassmann, Taksar and Heyman's elimination never subtracts, so a probability of 1e-15 keeps its digits.
 */
export function longRunMean(P: Float64Array[], values: ArrayLike<number>): number {
  for (let last = P.length - 1; last > 0; last--) {
    const row = P[last];
    let leaving = Number.MIN_VALUE;
    for (let j = 0; j < last; j++) leaving += row[j];
    for (let i = 0; i < last; i++) {
      const other = P[i];
      if (other[last] === 0) continue;
      other[last] /= leaving;
      for (let j = 0; j < last; j++) other[j] += other[last] * row[j];
    }
  }

  const shares = [1];
  let [total, mean] = [1, values[0]];
  for (let j = 1; j < P.length; j++) {
    const share = shares.reduce((sum, earlier, i) => sum + earlier * P[i][j], 0);
    shares.push(share);
    total += share;
    mean += share * values[j];
  }
  return mean / total;
}
