// A detector of your own, as a step function: it joins the built-in ones, and resumes from a checkpoint as they do.
import {
  type Checkpoint,
  chiSquare,
  closedLoop,
  freezeAttack,
  judge,
  kalmanFilter,
  lift,
  linearPlant,
  type Measured,
} from 'residua';
import { first, pipe } from 'rxjs';

/** Alarms when a reading has repeated itself more than `longest` times, which a noisy sensor never does. */
const stuck = (longest: number) =>
  lift({
    name: 'stuck',
    init: () => ({ last: [] as Measured['y'], repeats: [] as number[] }),
    step(state, frame: Measured) {
      const present = frame.y.map(Number.isFinite);
      state.repeats = frame.y.map((reading, i) => (present[i] && reading === state.last[i] ? state.repeats[i] + 1 : 0));
      state.last = frame.y;
      const stuckFor = Math.max(...state.repeats);
      const score = present.includes(true) ? stuckFor / longest : null;
      return { ...judge(frame, 'stuck', score, [state.repeats.indexOf(stuckFor)]), stuckFor };
    },
  });

const oven = { A: 0.9, C: [[1], [1]], W: 0.01, V: 0.25 };
const graph = pipe(
  freezeAttack({ channels: [1], from: 100 }),
  kalmanFilter(oven),
  chiSquare({ falseAlarmRate: 1e-4 }),
  stuck(20),
);

console.log('Sensor 1 freezes at step 100. The program stops after step 109, and resumes from JSON.');
let saved = '';
const onCheckpoint = (checkpoint: Checkpoint) => (saved = JSON.stringify(checkpoint));
closedLoop(linearPlant(oven), graph, { seed: 1, steps: 110, onCheckpoint }).subscribe();

closedLoop(linearPlant(oven), graph, { seed: 1, steps: 100, from: JSON.parse(saved) })
  .pipe(first(frame => frame.alarm))
  .subscribe(({ k, suspects, stuckFor, verdicts }) => {
    console.log(`Step ${k}: sensor ${suspects[0]} has not moved for ${stuckFor} steps.`);
    for (const { detector, alarm } of verdicts) console.log(`  ${detector}: ${alarm ? 'ALARM' : 'quiet'}`);
  });
