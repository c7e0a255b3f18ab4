import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { chiSquareThreshold, designLine, groupLasso, threeStageLine } from 'residua';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { randomLine, simulateParts, unequalLine } from '../../../../test/support/lines.js';
import { glhad } from './glhad.js';
import { inStageT2 } from './in-stage-t2.js';

const published = designLine(threeStageLine());

function range(M) {
  const { leftSingularVectors: U, diagonal } = new SingularValueDecomposition(M, { autoTranspose: true });
  return U.subMatrix(0, M.rows - 1, 0, diagonal.filter(value => value > 1e-9).length - 1);
}

test("its statistics are those of the paper's steps, done literally", () => {
  const design = designLine(
    randomLine(3, [
      [2, 0, 5],
      [3, 1, 6],
      [2, 1, 5],
    ]),
  );
  const U = range(new Matrix(design.H));
  const P = Matrix.eye(16).sub(U.mmul(U.transpose()));
  const signatures = P.mmul(new Matrix(design.Hd));
  const groups = [
    [0, 4],
    [5, 10],
    [11, 15],
  ].map(([first, last]) => range(signatures.subMatrix(0, 15, first, last)));
  const N = range(P);
  const precision = N.mmul(inverse(N.transpose().mmul(new Matrix(design.covariance)).mmul(N))).mmul(N.transpose());

  const parts = simulateParts(design, 10, [{ stage: 1, snr: 4 }]);
  for (const { y, statistics, limits } of through(
    glhad(design, { falseAlarmRate: 0.01, threshold: 'published', penalty: 0.4 }),
    parts,
  )) {
    const { coefficients } = groupLasso({ groups, target: P.mmul(Matrix.columnVector(y)).to1DArray(), penalty: 0.4 });
    const fits = groups.map((R, g) => R.mmul(Matrix.columnVector(coefficients[g])));
    expect(statistics).toEqual(fits.map(fit => expect.closeTo(fit.dot(precision.mmul(fit)), 2)));
    expect(limits).toEqual(groups.map(R => expect.closeTo(chiSquareThreshold(R.columns, 0.01), 10)));
  }
});

test('on the published line it is the in-stage T², shrunk', () => {
  const operator = glhad(published, { falseAlarmRate: 0.005 });
  expect([operator.directions, operator.indistinguishable]).toEqual([[2, 2, 2, 2], []]);
  const parts = simulateParts(published, 50, [{ stage: 2, snr: 4 }]);
  const shrinkage = (operator.penalty * Math.sqrt(2)) / 2 / Math.sqrt(0.1);
  const plain = through(inStageT2(published, { falseAlarmRate: 0.005 }), parts).flatMap(part => part.statistics);
  expect(through(operator, parts).flatMap(part => part.statistics)).toEqual(
    plain.map(T2 => expect.closeTo(Math.max(0, Math.sqrt(T2) - shrinkage) ** 2, 6)),
  );
});

test('it needs no knowledge of the references', () => {
  const line = unequalLine();
  const other = designLine({
    ...line,
    stages: line.stages.map(stage => ({ ...stage, reference: stage.reference.map(() => 50) })),
  });
  const scores = design =>
    through(glhad(designLine(line), { runLength: 100 }), simulateParts(design, 20)).map(part => part.score);
  expect(scores(other)).toEqual(scores(designLine(line)).map(score => expect.closeTo(score, 5)));
});

test.each([glhad, inStageT2])('%o estimates the part of a bias that no state explains', detector => {
  const [C, bias] = [range(new Matrix(threeStageLine().stages[1].C)), Matrix.columnVector([40, -30, 0, 20, -50])];
  const visible = Matrix.sub(bias, C.mmul(C.transpose()).mmul(bias));
  const [part] = through(
    detector(published, { runLength: 200 }),
    simulateParts(published, 1, [{ stage: 2, bias: bias.to1DArray() }]),
  );
  expect(visible.norm()).toBeGreaterThan(20);
  expect(Matrix.columnVector(part.biases[0].bias).sub(visible).norm()).toBeLessThan(2);
});

test.each([glhad, inStageT2])('%o refuses a line on which it could see nothing', detector => {
  const design = designLine(
    randomLine(1, [
      [2, 0, 2],
      [2, 2, 2],
    ]),
  );
  expect(() => detector(design, { runLength: 200 })).toThrow('use stageLikelihood');
});

test('a penalty that leaves nothing to calibrate is refused', () => {
  expect(() => glhad(published, { falseAlarmRate: 0.01, penalty: 100 })).toThrow('lower the penalty');
});

test('its rate holds when stages share directions and their units differ by thousands', () => {
  const line = randomLine(2, [
    [2, 0, 3],
    [2, 0, 4],
    [3, 1, 4],
  ]);
  const [entry, ...stages] = [line.entry, ...line.stages].map((stage, k) => ({
    ...stage,
    C: Matrix.mul(stage.C, 100 ** k),
    V: Matrix.mul(stage.V, 100 ** (2 * k)),
  }));
  const design = designLine({ entry, stages });
  const alarms = through(glhad(design, { falseAlarmRate: 0.1 }), simulateParts(design, 6000)).filter(
    part => part.alarm,
  );
  expect(Math.abs(alarms.length / 600 - 1)).toBeLessThan(0.15);
});
