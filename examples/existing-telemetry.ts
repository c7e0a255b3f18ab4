// Two sensors with different rates, late readings and an outage become regular frames, and then incidents.
import {
  alarmOnSilence,
  chiSquare,
  type Drop,
  incidents,
  joinSensors,
  kalmanFilter,
  Random,
  simulatedClock,
} from 'residua';
import { filter, interval, map, merge, takeUntil, timer } from 'rxjs';

// Your streams. A simulated clock stands in for ten minutes of real time; leave it out to run live.
const clock = simulatedClock();
const random = new Random(1);
const level = (t: number): number => 2 + 0.1 * Math.sin(t / 100_000);
const measured = (sensor: string, t: number, error: number) => ({
  sensor,
  t,
  value: level(t) + error + 0.01 * random.gaussian(),
});

// A radar at 10 Hz, which reads 10 cm high from 200 s to 230 s, and a float every 5 s, which arrives 1.5 s late.
const radar = interval(100, clock).pipe(
  map(() => clock.now()),
  map(t => measured('radar', t, t >= 200_000 && t < 230_000 ? 0.1 : 0)),
);
const float = timer(1500, 5000, clock).pipe(map(() => measured('float', clock.now() - 1500, 0)));
const telemetry = merge(radar, float).pipe(
  filter(() => clock.now() < 400_000 || clock.now() > 460_000),
  takeUntil(timer(600_000, clock)),
);

const dropped: Partial<Record<Drop['reason'], number>> = {};
const sensors = ['radar', 'float'];
telemetry
  .pipe(
    joinSensors({ sensors, period: 1000, lateness: 2000, onDrop: drop => (dropped[drop.reason] = drop.total) }),
    kalmanFilter({ A: [[1]], C: [[1], [1]], W: 4e-6, V: 1e-4 }, { initial: { mean: [2], covariance: 1 } }),
    chiSquare({ falseAlarmRate: 1e-6 }),
    alarmOnSilence({ after: 10_000, clock }),
    incidents(),
    filter(({ status }) => status !== 'open'),
  )
  .subscribe(({ start, end, peak }) => {
    const cause = 'silent' in peak.frame ? 'no data' : 'the readings do not fit the model';
    console.log(`${Math.round((start.t ?? 0) / 1000)} s to ${Math.round((end.t ?? 0) / 1000)} s: ${cause}`);
  });

clock.advanceTo(600_000);
console.log('Readings left out:', dropped);
