// How the time and memory of `fitMonitor` grow with the channels. Each size runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Random } from '@residua/math';
import { fitMonitor } from 'residua';

interface Cost {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

/** Each sensor sees two of a few slow hidden states. One row in 5,000 is wild, so that the fit must be done twice. */
function healthyRows(length: number, channels: number): number[][] {
  const random = new Random(1);
  let state = Array.from({ length: channels / 5 }, () => 0);
  return Array.from({ length }, (_, i) => {
    state = state.map(x => 0.9 * x + random.gaussian());
    const noise = i % 5000 === 4999 ? 3 : 0.5;
    return Array.from(
      { length: channels },
      (_, j) => state[j % state.length] + state[Math.floor(j / 5)] + noise * random.gaussian(),
    );
  });
}

function measure(length: number, channels: number): Cost {
  const rows = healthyRows(length, channels);
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  fitMonitor({ columns: rows[0].map((_, j) => `s${j}`), rows });
  const { user, system } = process.cpuUsage(cpu);
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: (user + system) / 1e6,
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
  };
}

const size = process.env.FIT_GROWTH_SIZE;
if (size !== undefined) {
  const [length, channels] = size.split('x').map(Number);
  console.log(JSON.stringify(measure(length, channels)));
} else {
  console.log('fitMonitor: time, and peak memory with the rows themselves');
  for (const [length, channels] of [
    [10_000, 50],
    [10_000, 100],
    [10_000, 200],
    [10_000, 500],
    [100_000, 200],
  ]) {
    const env = { ...process.env, FIT_GROWTH_SIZE: `${length}x${channels}` };
    const cost: Cost = JSON.parse(
      execFileSync(process.execPath, [...process.execArgv, fileURLToPath(import.meta.url)], { env, encoding: 'utf8' }),
    );
    const aim = length === 100_000 ? `; the aim is under 60 s: ${cost.seconds < 60 ? 'reached' : 'MISSED'}` : '';
    const shape = `${length} rows × ${channels}`.padEnd(20);
    console.log(
      `  ${shape} ${cost.seconds.toFixed(1).padStart(6)} s (${cost.cpuSeconds.toFixed(1)} s of CPU) ${cost.peakMegabytes.toFixed(0).padStart(6)} MB${aim}`,
    );
  }
  console.log();
}
