// From a log of the nonlinear tank to a working watermark, with no hand-written model.
import {
  closedLoop,
  designLqg,
  designShapedWatermark,
  identifyModel,
  kalmanFilter,
  quadrupleTank,
  Random,
  replayAttack,
  replayDetector,
  type Simulated,
  shapedWatermark,
  stateFeedback,
} from 'residua';
import { findIndex, lastValueFrom, map, pipe, toArray } from 'rxjs';

// The experiment: an hour in which each pump is nudged at random. Only `y` and `u` are kept.
const tank = quadrupleTank({ dynamics: 'nonlinear' });
const random = new Random(1);
const nudge = map(({ y, u }: Simulated) => ({
  y,
  u,
  command: u.map(voltage => (random.uniform() < 0.3 ? random.uniform(-1, 1) : voltage)),
}));
const log = await lastValueFrom(closedLoop(tank, nudge, { seed: 1, steps: 3600 }).pipe(toArray()));

const model = identifyModel(log);
console.log(
  `${model.A.length} states explain ${model.explained.map(share => `${(100 * share).toFixed(1)}%`).join(' and ')} of the levels.`,
);

const Q = model.outputWeight.map(row => row.map(weight => 40 * weight));
const design = designLqg(model, { Q, R: 1 });
const watermark = designShapedWatermark(model, design, { extraCost: 0.08 });

// The model is in deviations from the log's means.
const { mean } = model;
const defence = pipe(
  map(({ y, u }: Simulated) => ({
    y: y.map((level, i) => level - mean.y[i]),
    u: u.map((volts, i) => volts - mean.u[i]),
  })),
  kalmanFilter(model),
  stateFeedback(design.K),
  shapedWatermark(watermark),
  replayDetector({ falseAlarmRate: 1e-6 }),
  map(({ command, alarm }) => ({ command: command.map((volts, i) => volts + mean.u[i]), alarm })),
);

const runs = process.argv.includes('--quick') ? 5 : 100;
const firstAlarms: number[] = [];
for (let seed = 2; seed < 2 + runs; seed++) {
  closedLoop(tank, pipe(replayAttack({ record: [300, 500], from: 700 }), defence), { seed, steps: 900 })
    .pipe(findIndex(frame => frame.alarm))
    .subscribe(step => firstAlarms.push(step));
}
const delays = firstAlarms.filter(step => step >= 700).map(step => step - 700);
const meanDelay = delays.reduce((sum, delay) => sum + delay, 0) / delays.length;
console.log(
  `The watermark caught ${delays.length} of ${runs} replays, after ${meanDelay.toFixed(1)} steps on average.`,
);
console.log(`Runs with a false alarm: ${firstAlarms.filter(step => step >= 0 && step < 700).length}.`);
