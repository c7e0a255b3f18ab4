// What a watermark costs against how soon it finds a replay: the study of Trapiello and Puig, beside the shaped one.
import {
  closedLoop,
  designLqz,
  designShapedWatermark,
  designZonotopicWatermark,
  type Judged,
  quadrupleTank,
  replayAttack,
  replayDetector,
  type Simulated,
  shapedWatermark,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { type OperatorFunction, pipe, takeWhile } from 'rxjs';

const quick = process.argv.includes('--quick');
const runs = quick ? 2 : 50;
const tank = quadrupleTank();
const lqz = designLqz(tank.model, { Q: 10, R: 1 });
const control = pipe(
  replayAttack({ record: [300, 500], from: 700 }),
  zonotopicKalmanFilter(tank.model, { initial: Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
  stateFeedback(lqz.K),
);

/** The mean cost of a healthy step, the mean delay, and how many runs were caught. */
function measure(pipeline: OperatorFunction<Simulated, Simulated & Judged>): string {
  let [cost, delay, caught] = [0, 0, 0];
  for (let seed = 1; seed <= runs; seed++) {
    closedLoop(tank, pipeline, { seed, steps: 900 })
      .pipe(takeWhile(frame => !frame.alarm, true))
      .subscribe(({ k, u, truth, alarm }) => {
        if (k >= 200 && k < 700) cost += (10 * Math.hypot(...truth.state) ** 2 + Math.hypot(...u) ** 2) / 500;
        if (alarm && k >= 700) [delay, caught] = [delay + k - 700, caught + 1];
      });
  }
  return `${(cost / runs).toFixed(2).padStart(8)}${(delay / caught).toFixed(1).padStart(7)}${`${caught}/${runs}`.padStart(8)}`;
}

console.log(`${''.padEnd(24)}the paper's watermark  shaped, the same loss   shaped, with boost 4`);
console.log(`${'M'.padEnd(16)}  loss${'    cost  delay  caught'.repeat(3)}`);
for (const m of quick ? [1.05] : [1.05, 1.1, 1.2, 1.3, 1.4, 1.5]) {
  for (const second of quick ? [m] : [m, 0.5]) {
    const M = [
      [m, 0],
      [0, second],
    ];
    const paper = designZonotopicWatermark(tank.model, lqz, { M });
    const ours = [1, 4].map(boost => {
      const shaped = designShapedWatermark(tank.model, lqz, { extraCost: paper.performanceLoss, boost });
      return measure(pipe(control, shapedWatermark(shaped), replayDetector({ falseAlarmRate: 1e-6 })));
    });
    const theirs = measure(pipe(control, zonotopicWatermark(paper), zonotopicReplayDetector()));
    console.log(
      `diag(${m}, ${second})`.padEnd(16) + paper.performanceLoss.toFixed(2).padStart(6) + theirs + ours.join(''),
    );
  }
}
