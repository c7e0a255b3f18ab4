import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { threeStageLine } from 'residua';
import { expect, test } from 'vitest';
import { multistage, randomLine } from '../../../../test/support/lines.js';
import { runs } from '../../../../test/support/runs.js';
import { designLine } from './design-line.js';

const near = (lists, digits = 8) => lists.flat(3).map(entry => expect.closeTo(entry, digits));
const withStage = (k, changes) => {
  const line = threeStageLine();
  return { ...line, stages: line.stages.with(k - 1, { ...line.stages[k - 1], ...changes }) };
};

test.each(Object.keys(multistage.computed))('%s matches the reference to 1e-8', name => {
  expect(designLine(multistage.line)[name].flat(3)).toEqual(near(multistage.computed[name]));
  expect(designLine(threeStageLine())[name].flat(3)).toEqual(near(multistage.computed[name]));
});

test('the information is that of the line with its controllers off, whatever the shapes', () => {
  const shape = fc.tuple(fc.integer({ min: 1, max: 3 }), fc.nat(2), fc.nat(3));
  fc.assert(
    fc.property(fc.nat(), fc.array(shape, { maxLength: 4 }), (seed, shapes) => {
      const line = randomLine(seed, [[2, 0, 2], ...shapes]);
      const open = designLine({ ...line, stages: line.stages.map(({ B, ...stage }) => stage) });
      expect(designLine(line).information.flat()).toEqual(near(inverse(new Matrix(open.covariance)).to2DArray(), 6));
    }),
    { numRuns: runs(20) },
  );
});

test("weights and gains of the user's own are used", () => {
  const scalar = stage => ({
    entry: { mean: [1], W: 1, C: 1, V: 1 },
    stages: [{ A: 2, B: 1, C: 1, W: 1, V: 1, reference: [4], ...stage }],
  });
  const weighted = designLine(scalar({ Q: 3, R: 1 }));
  expect([weighted.Kr, weighted.K, weighted.mean].flat(3)).toEqual(near([0.75, 1.5, 1, 3.5]));
  const own = designLine(scalar({ K: 2, Kr: 1, L: 0.1 }));
  expect([own.K, own.Kr, own.L, own.mean].flat(3)).toEqual(near([2, 1, 0.5, 0.1, 1, 4]));
});

test('two stages whose sensors only check each other are reported as indistinguishable', () => {
  const gauge = { C: 1, V: 0.01 };
  const design = designLine({ entry: { mean: [0], W: 100, ...gauge }, stages: [{ A: 1, W: 0, ...gauge }] });
  expect(design.overlap[0][1]).toBeCloseTo(100 / 100.01, 8);
  expect(design.indistinguishable).toEqual([[0, 1]]);
  expect(designLine(threeStageLine()).indistinguishable).toEqual([]);
});

test('a design is plain JSON, and shares nothing with its line', () => {
  const line = withStage(1, { W: Matrix.eye(3) });
  const design = designLine(line);
  line.entry.mean[0] = 9;
  expect(design.line.entry.mean[0]).toBe(1);
  expect(JSON.stringify(designLine(JSON.parse(JSON.stringify(design)).line))).toBe(JSON.stringify(design));
});

test.each([
  [withStage(2, { A: [[1, 0]] }), 'Stage 2: A is 1×2 but the stage before has 3 states'],
  [withStage(3, { B: [[1]] }), 'Stage 3: B is 1×1 but the stage has 3 states'],
  [withStage(1, { C: [[1, 2]] }), 'Stage 1: C is 1×2'],
  [withStage(1, { V: 0 }), 'Stage 1: V is singular'],
  [withStage(1, { C: undefined }), 'Stage 1: C is missing'],
  [withStage(2, { W: undefined }), 'Stage 2: W is missing'],
  [withStage(2, { K: [[1]] }), 'Stage 2: K is 1×1 but it must be 3×3'],
  [withStage(3, { reference: [0, Number.NaN, 0] }), 'Stage 3: reference[1] is NaN'],
  [withStage(3, { refrence: [] }), /Stage 3: .*The nearest is "reference"/],
  [{ stages: [] }, 'The entry (stage 0): it is missing'],
  [{ entry: { mean: [0], W: 1 }, stages: [] }, 'The line has no sensors'],
  [{ ...threeStageLine(), stages: Array(501).fill({}) }, 'over 500 stages'],
  [withStage(2, { A: 1e9, B: undefined }), 'singular to rounding'],
])('a bad line is refused with its stage: %#', (line, message) => {
  expect(() => designLine(line)).toThrow(message);
});
