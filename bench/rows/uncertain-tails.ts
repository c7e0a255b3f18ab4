// Which moments of the pendulum's energy q exist. E qᵐ is finite only if the state's moments of degree 2m do not grow.
import { spectralRadius } from '@residua/math';
import { Matrix, solve } from 'ml-matrix';
import { designLqg, designMlqg, invertedPendulum, Random } from 'residua';

/** The Gauss–Hermite rule that is exact up to degree 9: a node and its weight. */
const RULE = [
  [0, 8 / 15],
  ...[1, -1].flatMap(side =>
    [1, -1].map(sign => [sign * Math.sqrt(5 + side * Math.sqrt(10)), (7 - 2 * side * Math.sqrt(10)) / 60]),
  ),
];

function exponents(variables: number, degree: number): number[][] {
  if (variables === 1) return [[degree]];
  return Array.from({ length: degree + 1 }, (_, first) =>
    exponents(variables - 1, degree - first).map(rest => [first, ...rest]),
  ).flat();
}

/** The radius of the map that one noisy step makes on the monomials of [x; x̂], recovered exactly from random points. */
function growth([[k1, k2]]: number[][], [[l1], [l2]]: number[][], variance: number, degree: number): number {
  const powers = exponents(4, degree);
  const monomials = (points: number[][]): Matrix =>
    new Matrix(points.map(z => powers.map(power => z.reduce((product, entry, i) => product * entry ** power[i], 1))));
  const random = new Random(1);
  const points = Array.from({ length: 2 * powers.length }, () => [1, 2, 3, 4].map(() => random.uniform(-1, 1)));
  const expected = new Matrix(points.length, powers.length);
  for (const [onA, weightA] of RULE) {
    for (const [onC, weightC] of RULE) {
      const stepped = points.map(([a, b, p, q]) => {
        const [push, r] = [-0.1 * (k1 * p + k2 * q), (1 + 0.1 * Math.sqrt(variance) * onC) * a - p];
        return [
          a + 0.1 * b,
          (0.5 + Math.sqrt(variance) * onA) * a + b + push,
          p + 0.1 * q + l1 * r,
          0.5 * p + q + push + l2 * r,
        ];
      });
      expected.add(monomials(stepped).mul(weightA * weightC));
    }
  }
  return spectralRadius(solve(monomials(points), expected));
}

console.log('Growth in a step of the moments behind E q, E q² and E q³; above 1, that moment is infinite');
for (const [name, variance] of [
  ['LQG', 0.06],
  ['MLQG', 0.06],
  ['MLQG', 0.15],
  ['MLQG', 0.2],
  ['MLQG', 0.3],
] as const) {
  const { K, L } = (name === 'LQG' ? designLqg : designMlqg)(invertedPendulum({ variance }).model, { Q: 1, R: 1 });
  console.log(
    `  ${`${name} ${variance}`.padEnd(10)} ${[2, 4, 6].map(degree => growth(K, L, variance, degree).toFixed(4)).join('  ')}`,
  );
}
console.log();
