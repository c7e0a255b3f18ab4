// The single run of Trapiello and Puig (2022): under a replay, the watermark grows out of its healthy set.
import {
  closedLoop,
  designLqz,
  designZonotopicWatermark,
  quadrupleTank,
  replayAttack,
  setMembership,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { filter, pipe, takeWhile } from 'rxjs';

const tank = quadrupleTank();
const lqz = designLqz(tank.model, { Q: 10, R: 1 });
const watermark = designZonotopicWatermark(tank.model, lqz, { M: 1.05 });
console.log(`cost ${lqz.cost.toFixed(4)}, watermark's loss ${watermark.performanceLoss.toFixed(4)}`);
console.log('The paper prints 0.9275 and 0.2223, and its one run alarms at step 737.\n');

const pipeline = pipe(
  replayAttack({ record: [300, 500], from: 700, to: 900, splice: 'plain' }),
  zonotopicKalmanFilter(tank.model, { initial: Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
  stateFeedback(lqz.K),
  zonotopicWatermark(watermark),
  setMembership(),
  zonotopicReplayDetector(),
);

console.log('step  residual  signal   (each as a share of its healthy set)');
closedLoop(tank, pipeline, { seed: 1, steps: 1000 })
  .pipe(
    takeWhile(frame => frame.signalGauge <= 1, true),
    filter(frame => frame.k >= 660 && (frame.k % 10 === 0 || frame.signalGauge > 1)),
  )
  .subscribe(({ k, verdicts: [residual], signalGauge, truth }) => {
    const note = signalGauge > 1 ? 'ALARM: injection stops' : truth.attacked ? 'replay' : '';
    const bar = '#'.repeat(Math.round(20 * signalGauge)).padEnd(22);
    console.log(` ${k}      ${residual.score?.toFixed(2)}    ${signalGauge.toFixed(2)}   ${bar} ${note}`.trimEnd());
  });
