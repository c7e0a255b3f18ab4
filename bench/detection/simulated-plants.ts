import { Random } from '@residua/math';
import { fitMonitor, monitor } from 'residua';
import { map, range } from 'rxjs';
import { LOOPS, levelLoop } from './level-loop.js';

/** Gives a healthy plant's next readings. */
export type Simulator = (random: Random) => () => number[];

/** Slow hidden states, each seen by every sensor. */
function linear(sensors: number, noise: 'gaussian' | 'laplace'): Simulator {
  return random => {
    let state = Array.from({ length: sensors / 2 }, () => 0);
    const C = Array.from({ length: sensors }, () => state.map(() => random.gaussian()));
    return () => {
      state = state.map(x => 0.9 * x + random[noise]());
      return C.map(row => row.reduce((sum, c, i) => sum + c * state[i], random[noise]()));
    };
  };
}

/** A tank that a pump fills between two levels, against a wandering demand: level, pump, flow, pressure and demand. */
const pumpedTank: Simulator = random => {
  let [level, demand, running] = [3, 0, 0];
  return () => {
    demand = 0.9 * demand + 0.05 * random.gaussian();
    running = level < 2 ? 1 : level > 4 ? 0 : running;
    const inflow = running * Math.sqrt(10 - level);
    level += 0.05 * (inflow - 1 - demand);
    const noise = (): number => 0.02 * random.gaussian();
    return [
      level + noise(),
      running,
      running * (inflow + noise()),
      level + 0.1 * inflow ** 2 + noise(),
      1 + demand + noise(),
    ];
  };
};

/** A machine whose temperature wanders without bound, and takes its vibration with it. */
const warmingMachine: Simulator = random => {
  let [temperature, load] = [60, 0];
  return () => {
    load = 0.8 * load + random.gaussian();
    temperature += 0.002 + 0.02 * random.gaussian();
    return [
      temperature + 0.05 * random.gaussian(),
      10 + load + 0.3 * random.gaussian(),
      0.1 * temperature + 0.03 * load + 0.05 * random.gaussian(),
      230 + random.gaussian(),
    ];
  };
};

/** A store whose level wanders, the flow that accounts for its change almost exactly, and a sensor of its own. */
const meteredStore: Simulator = random => {
  let level = 0;
  return () => {
    const flow = random.gaussian();
    level += flow;
    return [level + 0.01 * random.gaussian(), flow + 0.01 * random.gaussian(), random.gaussian()];
  };
};

export const PLANTS: Readonly<Record<string, Simulator>> = {
  'linear, 4 sensors': linear(4, 'gaussian'),
  'linear, 20 sensors': linear(20, 'gaussian'),
  'linear, Laplace noise': linear(6, 'laplace'),
  'tank with an on-off pump': pumpedTank,
  'drifting machine': warmingMachine,
  'drifting level and its flow': meteredStore,
  'level loop, curved valve': random => levelLoop(LOOPS['curved valve'], random),
  'level loop, booster pump': random => levelLoop(LOOPS['booster pump'], random),
};

/** The share of `judged` healthy rows that alarm, after a fit on the `rows` before them. */
export function deliveredRate(
  plant: Simulator,
  seed: number,
  falseAlarmRate: number,
  rows: number,
  judged: number,
): number {
  const next = plant(new Random(seed));
  const healthy = Array.from({ length: rows }, () => next());
  const model = fitMonitor({ columns: healthy[0].map((_, j) => `y${j}`), rows: healthy }, { falseAlarmRate });
  let alarms = 0;
  range(0, judged)
    .pipe(
      map(() => ({ y: next() })),
      monitor(model),
    )
    .subscribe(({ alarm }) => {
      if (alarm) alarms++;
    });
  return alarms / judged;
}
