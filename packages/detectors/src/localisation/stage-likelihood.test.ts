import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { chiSquareTail, closedLoop, designLine, productionLine, Random, threeStageLine } from 'residua';
import { first } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { randomLine, simulateParts, unequalLine } from '../../../../test/support/lines.js';
import { runs } from '../../../../test/support/runs.js';
import { stageLikelihood } from './stage-likelihood.js';

const design = designLine(threeStageLine());
const mean = values => values.reduce((sum, value) => sum + Number(value), 0) / values.length;

function firstAlarms(detector, count, attacksOf) {
  const plants = [0, 1, 2, 3].map(stage => productionLine(design, { attacks: attacksOf(stage) }));
  return Array.from(
    { length: count },
    (_, seed) => collect(closedLoop(plants[seed % 4], detector, { seed }).pipe(first(({ alarm }) => alarm)))[0],
  );
}

/** Each stage's likelihood ratio from the dense covariance of the readings that are kept. */
function denseRatios(design, y, kept) {
  const { lowerTriangularMatrix } = new CholeskyDecomposition(new Matrix(design.covariance).selection(kept, kept));
  const whiten = inverse(lowerTriangularMatrix);
  const white = whiten.mmul(Matrix.columnVector(kept.map(i => y[i] - design.mean[i])));
  let next = 0;
  return design.sensors.map(size => {
    const own = Array.from({ length: size }, () => next++);
    if (size === 0) return 0;
    const signature = whiten.mmul(new Matrix(design.Hd).selection(kept, own));
    const { leftSingularVectors: U, diagonal } = new SingularValueDecomposition(signature, { autoTranspose: true });
    return diagonal.reduce((sum, value, j) => (value > 1e-9 ? sum + U.getColumnVector(j).dot(white) ** 2 : sum), 0);
  });
}

test.each(['lost', 'unmeasured'])(
  "a part's statistics are the likelihood ratios of what it has, with gaps %s",
  gaps => {
    const line = unequalLine();
    const whole = designLine(line);
    const detector = stageLikelihood(whole, { falseAlarmRate: 0.01, gaps });
    const places = whole.mean.map((_, i) => i);
    fc.assert(
      fc.property(fc.nat(), fc.subarray(places, { maxLength: 7 }), (seed, missing) => {
        // A line that never took a reading is one whose filter gives it no weight.
        const L = (k, first = whole.sensors.slice(0, k).reduce((a, b) => a + b, 0)) =>
          whole.L[k].map(row =>
            row.map((gain, i) => (gaps === 'unmeasured' && missing.includes(first + i) ? 0 : gain)),
          );
        const [entry, ...stages] = [line.entry, ...line.stages].map((stage, k) =>
          stage.C ? { ...stage, L: L(k) } : stage,
        );
        const real = designLine({ entry, stages });
        const [{ y }] = simulateParts(real, 1, [], seed);
        const [{ statistics }] = through(detector, [
          { y: y.map((reading, i) => (missing.includes(i) ? null : reading)) },
        ]);
        const expected = denseRatios(
          real,
          y,
          places.filter(i => !missing.includes(i)),
        );
        expect(statistics.map(Number)).toEqual(expected.map(ratio => expect.closeTo(ratio, 5)));
      }),
      { numRuns: runs(25) },
    );
  },
);

test.each([
  [200, 0.1, 1000],
  [10, 0.1, 2000],
  [50, 0.01, 1500],
])(
  'the first false alarm comes after %i parts on average, at weight %d, within 15 percent',
  (runLength, weight, count) => {
    const lengths = firstAlarms(stageLikelihood(design, { runLength, weight }), count, () => []).map(({ k }) => k + 1);
    expect(Math.abs(mean(lengths) / runLength - 1)).toBeLessThan(0.15);
  },
);

test('with no memory and independent stages, even the rarest limit is the exact one', () => {
  const stage = { C: [[1], [1]], W: 1, V: 1 };
  const apart = designLine({
    entry: { mean: [0], ...stage },
    stages: [
      { A: 0, ...stage },
      { A: 0, ...stage },
    ],
  });
  for (const options of [{ falseAlarmRate: 1e-12 }, { runLength: 1e12 }]) {
    const [{ limits }] = through(stageLikelihood(apart, { ...options, weight: 1 }), [{ y: apart.mean }]);
    expect(3e12 * chiSquareTail(limits[0], 2)).toBeCloseTo(1, 3);
  }
});

test.each([{ falseAlarmRate: 0.005 }, { runLength: 200 }])(
  'with %j it finds and names small and large biases',
  options => {
    const detector = stageLikelihood(design, options);
    const small = firstAlarms(detector, 2000, stage => [{ stage, snr: 1.4 }]);
    expect(mean(small.map(({ k }) => k + 1))).toBeLessThan(12);
    expect(mean(small.map(({ suspects, truth }) => suspects[0] === truth.targets[0]))).toBeGreaterThan(0.95);
    expect(mean(firstAlarms(detector, 1000, stage => [{ stage, snr: 4 }]).map(({ k }) => k + 1))).toBeLessThan(2.5);
  },
);

test('it names neighbouring stages together, and estimates both biases', () => {
  const biases = [
    [2, 0, -2, 1, 0],
    [0, 1, 1, -2, 2],
  ];
  const parts = simulateParts(
    design,
    100,
    biases.map((bias, i) => ({ stage: 2 + i, bias, from: 50 })),
  );
  const found = through(stageLikelihood(design, { runLength: 1e4 }), parts)
    .at(-1)
    .biases.toSorted((a, b) => a.suspect - b.suspect);
  expect(found.map(({ suspect }) => suspect)).toEqual([2, 3]);
  expect(found.flatMap(({ bias }) => bias)).toEqual(biases.flat().map(entry => expect.closeTo(entry, 0)));
});

test.each([0, 0.1])(
  'a gross bias is not put down to its neighbours too, when a share %d of readings is lost',
  share => {
    const random = new Random(1);
    const parts = simulateParts(design, 300, [{ stage: 2, snr: 50, from: 20 }]).map(({ y }) => ({
      y: y.map(reading => (random.uniform() < share ? null : reading)),
    }));
    const judged = through(stageLikelihood(design, { runLength: 1000 }), parts).slice(20);
    expect(mean(judged.map(({ biases }) => biases.length === 1 && biases[0].suspect === 2))).toBeGreaterThan(0.95);
  },
);

test('the estimate of a sudden bias is right from its first part on', () => {
  const bias = [10, -10, 0, 5, 0];
  const parts = simulateParts(design, 60, [{ stage: 1, bias, from: 40 }]);
  for (const { biases } of through(stageLikelihood(design, { runLength: 1e4 }), parts).slice(40)) {
    expect(Math.hypot(...biases[0].bias.map((entry, i) => entry - bias[i]))).toBeLessThan(2.5);
  }
});

test('a stage whose readings never arrive is still caught by what they do downstream', () => {
  const parts = simulateParts(design, 60, [{ stage: 1, bias: [3, 3, 3, 3, 3] }]);
  const detector = stageLikelihood(design, { runLength: 1000 });
  expect(
    through(
      detector,
      parts.map(({ y }) => ({ y: [...y].fill(Number.NaN, 5, 10) })),
    ).at(-1).suspects[0],
  ).toBe(1);
});

test('stages that cannot be told apart are both suspects', () => {
  const gauge = { C: 1, V: 0.01 };
  const twins = designLine({ entry: { mean: [0], W: 1e4, ...gauge }, stages: [{ A: 1, W: 0, ...gauge }] });
  const [part] = through(stageLikelihood(twins, { runLength: 100 }), [{ y: [0, 2] }]);
  expect([part.suspects.toSorted(), part.biases.length]).toEqual([[0, 1], 1]);
});

test('a part that lacks most of a long line is judged on the rest', () => {
  const long = designLine(randomLine(1, [[2, 0, 8], ...Array(19).fill([2, 1, 8])]));
  const [{ y }] = simulateParts(long, 1);
  const kept = [...y.keys()].filter(i => i % 8 === 0);
  const gappy = { y: y.map((reading, i) => (kept.includes(i) ? reading : null)) };
  const [{ statistics }] = through(stageLikelihood(long, { falseAlarmRate: 0.01 }), [gappy]);
  expect(statistics).toEqual(denseRatios(long, y, kept).map(ratio => expect.closeTo(ratio, 5)));
});
