import { Random } from '@residua/math';
import { fitMonitor, monitor } from 'residua';
import { from } from 'rxjs';
import { type Fault, LOOP_COLUMNS, type Loop, levelLoop, SIGMA } from './level-loop.js';
import { fitPca } from './pca.js';

const [HEALTHY_ROWS, LEAD_IN, FAULTY_ROWS] = [3000, 100, 500];
const SEEDS = [1, 2, 3, 4, 5];

/** Each takes the share of the faulty rows that has passed. */
export const FAULTS: Readonly<Record<string, (progress: number) => Fault>> = {
  none: () => ({}),
  'flow meter 1.5 times as noisy': () => ({ meterNoise: 1.5 }),
  'flow meter twice as noisy': () => ({ meterNoise: 2 }),
  'flow meter drifts to 4σ': progress => ({ meterBias: 4 * SIGMA * progress }),
  'level sensor drifts to 10σ': progress => ({ levelBias: 10 * SIGMA * progress }),
  'level sensor steps by 5σ': () => ({ levelBias: 5 * SIGMA }),
  'valve sticks by 2%': () => ({ stiction: 0.02 }),
  'valve fouls to 5%': progress => ({ fouling: 0.05 * progress }),
  'leak of 2% of the flow': () => ({ leak: 0.02 }),
};

/** Learns from healthy rows, and then says which of some others alarm. */
type Learner = (healthy: number[][]) => (rows: number[][]) => boolean[];

export const LEARNERS: Readonly<Record<string, Learner>> = {
  residua(healthy) {
    const watch = monitor(fitMonitor({ columns: LOOP_COLUMNS, rows: healthy }));
    return rows => {
      const alarms: boolean[] = [];
      watch(from(rows.map(y => ({ y })))).subscribe(({ alarm }) => alarms.push(alarm));
      return alarms;
    };
  },
  PCA(healthy) {
    const judge = fitPca(healthy, 0.01);
    return rows => rows.map(y => judge(y).alarm);
  },
};

/** For each fault, the share of its rows that alarm, over five fits. */
export function faultyRowsFound(loop: Loop, learn: Learner): number[] {
  const found = Object.values(FAULTS).map(() => 0);
  for (const seed of SEEDS) {
    const healthy = levelLoop(loop, new Random(seed, 'healthy'));
    const alarmsOf = learn(Array.from({ length: HEALTHY_ROWS }, () => healthy()));
    for (const [i, fault] of Object.values(FAULTS).entries()) {
      const next = levelLoop(loop, new Random(seed, 'faulty'));
      const rows = Array.from({ length: LEAD_IN + FAULTY_ROWS }, (_, row) =>
        next(row < LEAD_IN ? {} : fault((row - LEAD_IN) / FAULTY_ROWS)),
      );
      found[i] += alarmsOf(rows).slice(LEAD_IN).filter(Boolean).length / (FAULTY_ROWS * SEEDS.length);
    }
  }
  return found;
}
