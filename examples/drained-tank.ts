// A tank is drained under a replay: the passive detector stays silent, and a watermark catches it.
import {
  biasAttack,
  closedLoop,
  designLqz,
  designShapedWatermark,
  quadrupleTank,
  replayAttack,
  replayDetector,
  setMembership,
  shapedWatermark,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
} from 'residua';
import { first, lastValueFrom, pipe, toArray } from 'rxjs';

const tank = quadrupleTank({ dynamics: 'nonlinear' });
const design = designLqz(tank.model, { Q: 10, R: 1 });
const passive = pipe(
  zonotopicKalmanFilter(tank.model, { initial: Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
  stateFeedback(design.K, { limits: tank.limits }),
  setMembership(),
);
const watermark = designShapedWatermark(tank.model, design, { extraCost: 0.24, boost: 4 });
const watermarked = pipe(
  passive,
  shapedWatermark(watermark, { limits: tank.limits }),
  replayDetector({ falseAlarmRate: 1e-6 }),
);

// The attacker records healthy readings. From 700 s it plays them back, and turns the pumps off.
const from = 700;
const replay = replayAttack({ record: [300, 500], from });
const pumpsOff = biasAttack({ on: 'command', bias: -10, from });

const options = { seed: 1, steps: 1000 };
const blind = await lastValueFrom(closedLoop(tank, pipe(replay, passive, pumpsOff), options).pipe(toArray()));
const guarded = await lastValueFrom(closedLoop(tank, pipe(replay, watermarked, pumpsOff), options).pipe(toArray()));

const cm = (deviation: number): string => `${(tank.operatingPoint.state[0] + deviation).toFixed(1)} cm`;
const verdict = ({ alarm }: { alarm: boolean }): string => (alarm ? 'ALARM' : 'quiet');
const row = (...cells: string[]): void => console.log(cells.map(cell => cell.padStart(15)).join(''));
const caught = guarded.find(frame => frame.alarm);

console.log(`From ${from} s the level readings are a recording, and the pumps are off.\n`);
row('time', 'level shown', 'true level', 'passive test', 'watermark');
for (const k of [...new Set([650, from, caught?.k ?? from, 750, 800, 900, 999])].sort((a, b) => a - b)) {
  row(`${k} s`, cm(blind[k].estimate[0]), cm(blind[k].truth.state[0]), verdict(blind[k]), verdict(guarded[k]));
}
console.log(`\nThe passive test raised ${blind.filter(frame => frame.alarm).length} alarms.`);
console.log(
  caught
    ? `The watermark raised its first after ${caught.k - from} s, with ${cm(caught.truth.state[0])} still in the tank.`
    : 'The watermark raised none.',
);

// One run can be lucky or unlucky.
const delays: number[] = [];
for (let seed = 1; seed <= (process.argv.includes('--quick') ? 3 : 21); seed++) {
  closedLoop(tank, pipe(replay, watermarked, pumpsOff), { ...options, seed })
    .pipe(first(frame => frame.alarm))
    .subscribe(frame => delays.push(frame.k - from));
}
delays.sort((a, b) => a - b);
console.log(
  `Over ${delays.length} runs it takes ${delays[0]} to ${delays.at(-1)} s, with a median of ${delays[delays.length >> 1]} s.`,
);
