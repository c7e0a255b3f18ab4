// The whole defence, designed on a linear model, guards the nonlinear tank against a bias and then a replay.
import {
  biasAttack,
  closedLoop,
  designLqz,
  designShapedWatermark,
  incidents,
  quadrupleTank,
  replayAttack,
  replayDetector,
  setMembership,
  shapedWatermark,
  stateFeedback,
  Zonotope,
  zonotopicKalmanFilter,
} from 'residua';
import { filter, pipe } from 'rxjs';

// Its model's noise bound covers the linearisation error, so the set test keeps its promise of no false alarm.
const tank = quadrupleTank({ dynamics: 'nonlinear', initial: [0.4, -0.4, 0.2, 0] });
const design = designLqz(tank.model, { Q: 10, R: 1 });
const key = crypto.getRandomValues(new Uint8Array(32));

const defence = pipe(
  zonotopicKalmanFilter(tank.model, { initial: Zonotope.box([0, 0, 0, 0], 0.5), steady: true }),
  stateFeedback(design.K),
  shapedWatermark(designShapedWatermark(tank.model, design, { extraCost: 0.24, boost: 4 }), {
    key,
    limits: tank.limits,
  }),
  setMembership(),
  replayDetector({ falseAlarmRate: 1e-6 }),
);
const attacks = pipe(
  biasAttack({ bias: 0.3, channels: [0], from: 100, to: 120 }),
  replayAttack({ record: [300, 500], from: 700, to: 900 }),
);

console.log('Sensor 0 is biased from step 100 to 120, and both are replayed from 700 to 900.');
closedLoop(tank, pipe(attacks, defence), { seed: 1, steps: 1200 })
  .pipe(
    incidents({ gap: 30 }),
    filter(incident => incident.status !== 'open'),
  )
  .subscribe(({ start, end, peak, suspects }) => {
    const detectors = peak.frame.verdicts.filter(verdict => verdict.alarm).map(verdict => verdict.detector);
    console.log(`Steps ${start.k} to ${end.k}: ${detectors.join(' and ')}; suspect sensors ${suspects.join(', ')}.`);
  });
