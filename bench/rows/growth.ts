// How time and memory grow with the number of states and the length of the stream. Each cell has its own process.
import { execFileSync } from 'node:child_process';
import { chiSquare, closedLoop, designLqg, incidents, kalmanFilter, linearPlant, stateFeedback } from 'residua';
import { pipe } from 'rxjs';
import { formatSeconds } from '../harness.js';
import { gaussianSystem } from '../support/gaussian-system.js';

function cell(states: number, steps: number, reuseGain: boolean): string {
  const model = gaussianSystem(states, states / 2, states / 2);
  const start = performance.now();
  const { K } = designLqg(model, { Q: 1, R: 1 });
  const designed = performance.now();
  const filter = kalmanFilter(model, { steady: reuseGain, reuseGain });
  const loop = closedLoop(linearPlant(model), pipe(filter, stateFeedback(K), chiSquare({ falseAlarmRate: 0.01 })), {
    steps,
  });
  const ready = performance.now();
  loop.pipe(incidents()).subscribe();
  const [design, step] = [(designed - start) / 1000, (performance.now() - ready) / 1000 / steps].map(formatSeconds);
  return `design ${design.padStart(8)}, step ${step.padStart(8)}, peak ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
}

function print(states: number, steps: number, gain: 'steady' | 'varying'): void {
  const result = execFileSync(process.execPath, [...process.execArgv, process.argv[1], `${states}`, `${steps}`, gain]);
  console.log(
    `  ${`${states}`.padStart(3)} states, ${`${steps}`.padStart(8)} steps, ${gain.padEnd(7)} gain: ${result}`,
  );
}

if (process.argv.length > 2) {
  process.stdout.write(cell(Number(process.argv[2]), Number(process.argv[3]), process.argv[4] === 'steady'));
} else {
  console.log('Growth of a closed loop, with half as many inputs and outputs as states');
  for (const [states, steps] of [
    [2, 200_000],
    [10, 50_000],
    [50, 2000],
    [100, 400],
    [200, 100],
  ]) {
    print(states, 10 * steps, 'steady');
    print(states, steps, 'varying');
  }
  for (const steps of [1e6, 1e7]) print(4, steps, 'steady');
  console.log();
}
