// A line of 50 stages with 10 sensors each: the time to design it, and the parts a second that stageLikelihood judges.
import assert from 'node:assert/strict';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import {
  closedLoop,
  designLine,
  type Measured,
  productionLine,
  Random,
  type StageAttack,
  stageLikelihood,
} from 'residua';
import { from, identity } from 'rxjs';
import { compare, formatSeconds } from '../harness.js';

const [STAGES, STATES, INPUTS, SENSORS] = [50, 6, 3, 10];
const PARTS = 2000;

const random = new Random(1);
const matrix = (rows: number, columns: number, scale = 1): number[][] =>
  Array.from({ length: rows }, () => Array.from({ length: columns }, () => scale * random.gaussian()));
const inspection = () => ({ C: matrix(SENSORS, STATES), W: 0.1, V: 0.1 });

function timed<Result>(work: string, run: () => Result, parts?: number): Result {
  const start = process.cpuUsage();
  const result = run();
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  console.log(
    `  ${work.padEnd(50)} ${parts ? `${Math.round(parts / seconds)} parts a second` : formatSeconds(seconds)}`,
  );
  return result;
}

console.log(
  `An entry and ${STAGES} stages, each with ${STATES} states, ${INPUTS} inputs and ${SENSORS} sensors (processor time)`,
);
const design = timed('designLine', () =>
  designLine({
    entry: { mean: matrix(1, STATES)[0], ...inspection() },
    stages: Array.from({ length: STAGES }, () => ({
      A: matrix(STATES, STATES, 0.4),
      B: matrix(STATES, INPUTS),
      ...inspection(),
    })),
  }),
);
const detector = timed('stageLikelihood, calibrated to a rate', () =>
  stageLikelihood(design, { falseAlarmRate: 0.005 }),
);
timed('stageLikelihood, calibrated to a run length', () => stageLikelihood(design, { runLength: 200 }));

function simulate(attacks: StageAttack[]): { y: number[] }[] {
  const parts: { y: number[] }[] = [];
  closedLoop(productionLine(design, { attacks }), identity, { steps: PARTS }).subscribe(({ y }) => parts.push({ y }));
  return parts;
}

/** Judges every part, and returns the first one's statistics. */
function judge(parts: Measured[]): number[] {
  let first: number[] | undefined;
  from(parts)
    .pipe(detector)
    .subscribe(({ statistics }) => {
      first ??= statistics.map(Number);
    });
  return first ?? [];
}

const healthy = simulate([]);
const without = (lost: (place: number) => boolean, count: number): Measured[] =>
  healthy.slice(0, count).map(({ y }) => ({ y: y.map((reading, i) => (lost(i) ? null : reading)) }));
const streams = {
  'healthy (the aim is 1000)': healthy,
  'two stages attacked, nearly every part alarming': simulate([7, 30].map(stage => ({ stage, snr: 3 }))),
  'one stage always missing': without(i => Math.floor(i / SENSORS) === 20, PARTS),
  'a new 1% of the readings missing from each part': without(() => random.uniform() < 0.01, 30),
};
judge(healthy);
for (const [name, parts] of Object.entries(streams)) timed(name, () => judge(parts), parts.length);

// The textbook way: whiten each stage's score Hdᵀ Σ⁻¹ (y − mean), all in one dense matrix that is made beforehand.
const toScores = new CholeskyDecomposition(design.covariance).solve(new Matrix(design.Hd)).transpose();
const dense = new Matrix(toScores.rows, toScores.columns);
for (let at = 0; at < dense.rows; at += SENSORS) {
  const last = at + SENSORS - 1;
  const own = new Matrix(design.information).subMatrix(at, last, at, last);
  const root = new CholeskyDecomposition(own).lowerTriangularMatrix;
  dense.setSubMatrix(inverse(root).mmul(toScores.subMatrix(at, last, 0, dense.columns - 1)), at, 0);
}
function denseRatios({ y }: { y: number[] }): number[] {
  const white = dense.mmul(Matrix.columnVector(y.map((reading, i) => reading - design.mean[i]))).to1DArray();
  return design.sensors.map((_, k) => Math.hypot(...white.slice(SENSORS * k, SENSORS * (k + 1))) ** 2);
}

await compare({
  work: 'Judging healthy parts',
  unit: 'part',
  ours: { name: 'stageLikelihood, both ratios', units: PARTS, run: () => judge(healthy) },
  peers: [
    { name: 'ml-matrix, the one-part ratio alone', units: 200, run: () => healthy.slice(0, 200).map(denseRatios)[0] },
  ],
  reach: 1,
  agree: (ours, theirs) => assert(theirs.every((ratio, k) => Math.abs(ours[k] - ratio) < 1e-6)),
});
