// Every attacker against every model-based detector on the published tank, misses included.
import * as residua from 'residua';
import { identity, type OperatorFunction, pipe, takeWhile } from 'rxjs';

type Frame = residua.Simulated;
type Defence = OperatorFunction<Frame, Frame & residua.Commanded & residua.Judged>;

interface Attack {
  readonly before?: OperatorFunction<Frame, Frame>;
  readonly after?: residua.Attacker<'command'>;
}

const [RUNS, FROM, LENGTH] = [20, 300, 200];
const tank = residua.quadrupleTank();
const { model } = tank;
const lqz = residua.designLqz(model, { Q: 10, R: 1 });
const feedback = residua.stateFeedback(lqz.K);
const control = pipe(residua.kalmanFilter(model, { steady: true }), feedback);
const enclosed = pipe(
  residua.zonotopicKalmanFilter(model, { initial: residua.Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
  feedback,
);
const rate = { falseAlarmRate: 1e-6 };
const chiSquare = pipe(control, residua.chiSquare(rate));
const cusum = pipe(control, residua.cusum(rate));

const DEFENCES: Record<string, Defence> = {
  chiSquare,
  windowed: pipe(control, residua.windowedChiSquare({ window: 20, ...rate })),
  cusum,
  mewma: pipe(control, residua.mewma(rate)),
  tooQuiet: pipe(control, residua.tooQuiet({ window: 20, ...rate })),
  set: pipe(enclosed, residua.setMembership()),
  zonotopic: pipe(
    enclosed,
    residua.zonotopicWatermark(residua.designZonotopicWatermark(model, lqz, { M: 1.05 })),
    residua.zonotopicReplayDetector(),
  ),
  shaped: pipe(
    control,
    residua.shapedWatermark(residua.designShapedWatermark(model, lqz, { extraCost: 0.21 })),
    residua.replayDetector(rate),
  ),
};

const from = FROM;
const first = { from, channels: [0] };
const record = [100, 300] as const;
const on = (before: OperatorFunction<Frame, Frame>): Attack => ({ before });
const ATTACKS: Record<string, Attack> = {
  none: {},
  'bias 0.2, sensor 0': on(residua.biasAttack({ bias: 0.2, ...first })),
  'bias 0.05, sensor 0': on(residua.biasAttack({ bias: 0.05, ...first })),
  'ramp 0.002, sensor 0': on(residua.rampAttack({ slope: 0.002, ...first })),
  'scale 2': on(residua.scaleAttack({ factor: 2, from })),
  'noise 0.03, sensor 0': on(residua.noiseAttack({ deviation: 0.03, ...first })),
  freeze: on(residua.freezeAttack({ from })),
  'freeze, sensor 0': on(residua.freezeAttack(first)),
  'drop half': on(residua.dropAttack({ probability: 0.5, from })),
  'delay 5': on(residua.delayAttack({ steps: 5, from })),
  'replay, plain': on(residua.replayAttack({ record, from, splice: 'plain' })),
  'replay, careful': on(residua.replayAttack({ record, from })),
  'replay with u': on(residua.replayAttack({ record, from, inputs: true })),
  'replay, sensor 0': on(residua.replayAttack({ record, ...first })),
  'replay, sensor 1': on(residua.replayAttack({ record, from, channels: [1] })),
  'command bias −0.3, pump 0': { after: residua.biasAttack({ on: 'command', bias: -0.3, ...first }) },
  'stealthy to chiSquare': on(residua.stealthyAttack<Frame>({ against: chiSquare, from })),
  'stealthy to cusum': on(residua.stealthyAttack<Frame>({ against: cusum, from })),
  'covert −0.3, pump 0': on(residua.covertAttack(model, { input: [-0.3, 0], from })),
};

/** The share of runs with an alarm during the attack, and their median delay. */
function measure({ before, after }: Attack, defence: Defence): string {
  const delays: number[] = [];
  for (let seed = 1; seed <= RUNS; seed++) {
    residua
      .closedLoop(tank, pipe(before ?? identity, defence, after ?? identity), { seed, steps: FROM + LENGTH })
      .pipe(takeWhile(frame => !frame.alarm || frame.k < FROM, true))
      .subscribe(({ k, alarm }) => alarm && k >= FROM && delays.push(k - FROM));
  }
  if (delays.length === 0) return '–';
  const median = delays.sort((a, b) => a - b)[delays.length >> 1];
  return delays.length === RUNS ? `**${median}**` : `${median} (${Math.round((100 * delays.length) / RUNS)}%)`;
}

const names = Object.keys(DEFENCES);
console.log(`| attack | ${names.join(' | ')} |\n|---|${'---|'.repeat(names.length)}`);
for (const [name, attack] of Object.entries(ATTACKS)) {
  console.log(
    `| ${name} | ${Object.values(DEFENCES)
      .map(defence => measure(attack, defence))
      .join(' | ')} |`,
  );
}
