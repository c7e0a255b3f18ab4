// Watermarks against the careful replay on the published tank, and a million healthy steps for each.
import {
  closedLoop,
  designLqz,
  designShapedWatermark,
  designWhiteWatermark,
  designZonotopicWatermark,
  type Judged,
  quadrupleTank,
  replayAttack,
  replayDetector,
  type Simulated,
  setMembership,
  shapedWatermark,
  stateFeedback,
  whiteWatermark,
  Zonotope,
  zonotopicKalmanFilter,
  zonotopicReplayDetector,
  zonotopicWatermark,
} from 'residua';
import { type OperatorFunction, pipe, takeWhile } from 'rxjs';

type Defence = OperatorFunction<Simulated, Simulated & Judged>;

const [RUNS, FROM, HEALTHY] = [400, 700, 1_000_000];
const tank = quadrupleTank();
const { model } = tank;
const lqz = designLqz(model, { Q: 10, R: 1 });
const control = pipe(
  zonotopicKalmanFilter(model, { initial: Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
  stateFeedback(lqz.K),
);
const cusumTest = replayDetector({ falseAlarmRate: 1e-6 });
const paper = (tight: boolean): Defence =>
  pipe(
    control,
    zonotopicWatermark(designZonotopicWatermark(model, lqz, { M: 1.05, tight })),
    zonotopicReplayDetector(),
  );
const shaped = (extraCost: number, boost = 1): Defence =>
  pipe(control, shapedWatermark(designShapedWatermark(model, lqz, { extraCost, boost })), cusumTest);

const DEFENCES: Record<string, Defence> = {
  'none, residual set': pipe(control, setMembership()),
  "the paper's, M = 1.05": paper(false),
  "the paper's, tight set": paper(true),
  'white, extraCost 0.21': pipe(
    control,
    whiteWatermark(designWhiteWatermark(model, lqz, { extraCost: 0.21 })),
    cusumTest,
  ),
  'shaped, extraCost 0.21': shaped(0.21),
  'shaped, extraCost 0.24': shaped(0.24),
  'shaped, extraCost 0.21, boost 4': shaped(0.21, 4),
};

function measure(defence: Defence): (string | number)[] {
  const delays: number[] = [];
  let [cost, early, healthyAlarms] = [0, 0, 0];
  for (let seed = 1; seed <= RUNS; seed++) {
    closedLoop(tank, pipe(replayAttack({ record: [300, 500], from: FROM }), defence), { seed, steps: FROM + 200 })
      .pipe(takeWhile(frame => !frame.alarm || frame.k < FROM, true))
      .subscribe(({ k, u, truth, alarm }) => {
        if (k >= 200 && k < FROM) cost += 10 * Math.hypot(...truth.state) ** 2 + Math.hypot(...u) ** 2;
        if (alarm && k < FROM) early++;
        else if (alarm) delays.push(k - FROM);
      });
  }
  closedLoop(tank, defence, { steps: HEALTHY }).subscribe(frame => {
    if (frame.alarm) healthyAlarms++;
  });
  const mean = delays.reduce((sum, delay) => sum + delay, 0) / delays.length;
  const error = Math.hypot(...delays.map(delay => delay - mean)) / delays.length;
  const timing = delays.length > 1 ? [`${mean.toFixed(1)} ± ${error.toFixed(1)}`, Math.max(...delays)] : ['–', '–'];
  return [(cost / RUNS / (FROM - 200)).toFixed(3), `${delays.length}/${RUNS}`, ...timing, early + healthyAlarms];
}

console.log('| watermark | cost a step | caught | mean delay | longest | false alarms |\n|---|---|---|---|---|---|');
for (const [name, defence] of Object.entries(DEFENCES)) console.log(`| ${[name, ...measure(defence)].join(' | ')} |`);
