// A graph that branches and votes: each branch compares two of three gauges, and together they name the one that lies.
import {
  biasAttack,
  chiSquare,
  closedLoop,
  inParallel,
  kalmanFilter,
  linearPlant,
  type Measured,
  persist,
  vote,
} from 'residua';
import { distinctUntilChanged, map, pipe } from 'rxjs';

// Three gauges read one pressure.
const vessel = { A: 0.98, C: [[1], [1], [1]], W: 0.04, V: 0.01 };

// A branch is any pipeline that ends in a detector. This one has its own filter, which sees two gauges.
const pair = (a: number, b: number) =>
  pipe(
    map(({ y }: Measured) => ({ y: [y[a], y[b]] })),
    kalmanFilter({ ...vessel, C: [[1], [1]] }),
    chiSquare({ falseAlarmRate: 1e-4 }),
    persist({ atLeast: 3, window: 5 }),
  );

const graph = pipe(
  biasAttack({ bias: 1.5, channels: [2], from: 200, to: 300 }),
  inParallel({ AB: pair(0, 1), BC: pair(1, 2), AC: pair(0, 2) }),
  vote({ atLeast: 2 }),
);

console.log('Gauge C reads 1.5 bar high from step 200 to 300.');
closedLoop(linearPlant(vessel), graph, { seed: 1, steps: 500 })
  .pipe(distinctUntilChanged((before, now) => before.alarm === now.alarm))
  .subscribe(({ k, alarm, verdicts }) => {
    const pairs = verdicts.filter(verdict => verdict.alarm).map(verdict => verdict.detector);
    // A lying gauge spoils both pairs that it is in, and leaves the third alone.
    const liar = ['A', 'B', 'C'].find(gauge => pairs.every(name => name.includes(gauge)));
    const blame = liar ? `gauge ${liar} is lying` : 'no single gauge explains it';
    console.log(`Step ${k}: ${alarm ? `${pairs.join(' and ')} alarm, so ${blame}` : 'quiet'}.`);
  });
