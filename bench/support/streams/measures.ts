import { setTimeout as sleep } from 'node:timers/promises';
import type { Observer } from 'rxjs';
import { type Telemetry, telemetry } from './workload.js';

/** The time from the first message to the last, by the clock and in this process's processor time. */
export class Stopwatch {
  private readonly total: number;
  private seen = 0;
  private start = { wall: 0, cpu: process.cpuUsage() };
  private finish: () => void = () => {};
  readonly done = new Promise<void>(resolve => (this.finish = resolve));

  constructor(total: number) {
    this.total = total;
  }

  readonly tick = (): void => {
    if (this.seen++ === 0) this.start = { wall: performance.now(), cpu: process.cpuUsage() };
    if (this.seen === this.total) this.finish();
  };

  read(): Rate {
    const { user, system } = process.cpuUsage(this.start.cpu);
    return {
      perSecond: (1000 * this.total) / (performance.now() - this.start.wall),
      cpu: (user + system) / this.total,
    };
  }
}

export interface Rate {
  readonly perSecond: number;
  /** Microseconds a message. */
  readonly cpu: number;
}

export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))];

/** Runs the sides in turn, three times each, and prints their medians. The first side is the one to be compared with. */
export async function printRates(title: string, sides: Record<string, () => Promise<Rate>>): Promise<void> {
  const rates = Object.keys(sides).map((): Rate[] => []);
  for (let repeat = 0; repeat < 3; repeat++) {
    for (const [i, run] of Object.values(sides).entries()) rates[i].push(await run());
  }
  const median = (i: number, field: keyof Rate): number =>
    quantile(
      rates[i].map(rate => rate[field]),
      0.5,
    );
  console.log(title);
  for (const [i, name] of Object.keys(sides).entries()) {
    const rate = Math.round(median(i, 'perSecond')).toLocaleString('en').padStart(8);
    const share = (median(i, 'perSecond') / median(0, 'perSecond')).toFixed(2);
    console.log(
      `  ${name.padEnd(46)} ${rate} messages/s  ${share}  ${median(i, 'cpu').toFixed(1).padStart(6)} µs of CPU each`,
    );
  }
  console.log();
}

export const PACED = { messages: 6000, warmUp: 2000, plants: 1000 };

/** Sends a thousand messages a second, each stamped as it leaves. */
export async function sendPaced(sink: Observer<Telemetry>): Promise<void> {
  const start = performance.now();
  for (let i = 0; i < PACED.messages; i++) {
    if (performance.now() < start + i) await sleep(1);
    sink.next({ ...telemetry(i, PACED.plants), sent: performance.now() });
  }
  sink.complete();
}

export function printDelays(title: string, delays: readonly number[]): void {
  const [median, high] = [0.5, 0.99].map(share => quantile(delays.slice(PACED.warmUp), share).toFixed(2));
  console.log(`${title}\n  median ${median} ms, 99th percentile ${high} ms\n`);
}

/** Megabytes in use after a collection. */
export function liveMegabytes(): number {
  if (!globalThis.gc) throw new Error('Run this with node --expose-gc, as npm run bench does.');
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
