import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inverse, Matrix } from 'ml-matrix';
import { closedLoop, linearPlant, type Model, Random, Zonotope, zonotopicKalmanFilter } from 'residua';
import { from, map } from 'rxjs';
import { compare } from '../harness.js';

const COLUMNS = 40;
const reference = new URL('../../test/reference/quadruple-tank.json', import.meta.url);
const model: Record<'A' | 'B' | 'C' | 'E' | 'F', number[][]> & Model = JSON.parse(readFileSync(reference, 'utf8'))
  .published.model;
const [A, B, C, E, F] = [model.A, model.B, model.C, model.E, model.F].map(rows => new Matrix(rows));
const [sensorNoise, W] = [F.mmul(F.transpose()), E.mmul(E.transpose()).div(3)];
const V = Matrix.div(sensorNoise, 3);
// As many generators as are allowed, so that every step reduces.
const random = new Random(1);
const start = Matrix.rand(4, COLUMNS, { random: () => random.uniform(-0.1, 0.1) });
const initial = new Zonotope([0, 0, 0, 0], start);

const frames: { y: number[]; u: readonly number[] }[] = [];
closedLoop(
  linearPlant(model),
  map(({ y, u }) => ({ y, u })),
  { steps: 40_000 },
).subscribe(frame => frames.push(frame));
const peerFrames = frames.slice(0, 4000);

function beside(left: Matrix, right: Matrix): Matrix {
  const joined = new Matrix(left.rows, left.columns + right.columns);
  return joined.setSubMatrix(left, 0, 0).setSubMatrix(right, 0, left.columns);
}

function reduce(H: Matrix): Matrix {
  if (H.columns <= COLUMNS) return H;
  const sizes = Matrix.mul(H, H).sum('column');
  const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const rest = H.subMatrixColumn(order.slice(COLUMNS - H.rows));
  return beside(H.subMatrixColumn(order.slice(0, COLUMNS - H.rows)), Matrix.diag(rest.abs().sum('row')));
}

/** The same results as a frame has: both sets, the gain and the covariances. They stay matrices. */
function onMatrices(): number[] {
  let center = Matrix.columnVector([...initial.center]);
  let H = start;
  let covariance = start.mmul(start.transpose()).div(3);
  let results: Matrix[] = [];
  const [At, Ct, I] = [A.transpose(), C.transpose(), Matrix.eye(4)];
  for (const { y, u } of peerFrames) {
    const prediction = A.mmul(center).add(B.mmul(Matrix.columnVector([...u])));
    const predicted = reduce(beside(A.mmul(H), E));
    const seen = C.mmul(predicted);
    const seenT = seen.transpose();
    const M = predicted.mmul(seenT).mmul(inverse(seen.mmul(seenT).add(sensorNoise)));
    const keep = Matrix.sub(I, M.mmul(C));
    center = prediction.add(M.mmul(Matrix.columnVector(y).sub(C.mmul(prediction))));
    H = beside(keep.mmul(predicted), M.mmul(F).neg());
    const prior = A.mmul(covariance).mmul(At).add(W);
    covariance = keep.mmul(prior).mmul(keep.transpose()).add(M.mmul(V).mmul(M.transpose()));
    results = [center, covariance, A.mmul(M), C.mmul(prior).mmul(Ct).add(V), H, beside(seen, F)];
  }
  const widths = results.slice(4).flatMap(set => set.abs().sum('row'));
  return [...results.slice(0, 4).flatMap(result => result.to1DArray()), ...widths];
}

const filter = zonotopicKalmanFilter(model, { initial, columns: COLUMNS });

await compare<number[]>({
  work: `A zonotopic filter step with reduction to ${COLUMNS} columns, 4 states and 2 outputs`,
  unit: 'step',
  reach: 10,
  ours: {
    name: 'zonotopicKalmanFilter through RxJS',
    units: frames.length,
    run() {
      let [seen, answer] = [0, [] as number[]];
      filter(from(frames)).subscribe(frame => {
        if (++seen !== peerFrames.length) return;
        const { estimate, covariance, gain, residualCovariance, stateSet, residualSet } = frame;
        answer = [estimate, covariance, gain, residualCovariance, stateSet.halfWidths(), residualSet.halfWidths()].flat(
          2,
        );
      });
      return answer;
    },
  },
  peers: [{ name: 'the same formulas on ml-matrix', units: peerFrames.length, run: onMatrices }],
  agree(ours, theirs) {
    assert.equal(ours.length, theirs.length);
    for (const [i, entry] of ours.entries()) assert.ok(Math.abs(entry - theirs[i]) < 1e-8, `${entry} ≠ ${theirs[i]}`);
  },
});
