/** One way of doing a row's work. `run` returns its answer, so that the work cannot be optimised away. */
export interface Side<Answer> {
  readonly name: string;
  /** How many units of work one `run` does. Sides may differ, so that a slow peer need not take minutes. */
  readonly units: number;
  run(): Answer | Promise<Answer>;
}

export interface Comparison<Answer> {
  readonly work: string;
  /** What is counted, such as `sample`. */
  readonly unit: string;
  readonly ours: Side<Answer>;
  /** The ratio is taken against the fastest of these. */
  readonly peers: readonly Side<Answer>[];
  /** The least ratio of the peer's time to ours that is aimed at: 25 is 25× faster, 1 / 2 is within 2×. */
  readonly reach: number;
  /** Throws unless both sides computed the same answer. */
  agree(ours: Answer, theirs: Answer): void;
  readonly repeats?: number;
}

/** Seconds for a unit of work. */
interface Timing {
  readonly name: string;
  readonly median: number;
  readonly spread: number;
}

export function formatSeconds(seconds: number): string {
  const [scale, unit] =
    seconds < 1e-6 ? [1e9, 'ns'] : seconds < 1e-3 ? [1e6, 'µs'] : seconds < 1 ? [1e3, 'ms'] : [1, 's'];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

function summarise(name: string, times: number[]): Timing {
  const sorted = times.toSorted((a, b) => a - b);
  const median = sorted[sorted.length >> 1];
  return { name, median, spread: (sorted[sorted.length - 1] - sorted[0]) / 2 / median };
}

function formatRatio(ratio: number): string {
  return ratio >= 1 ? `${Number(ratio.toPrecision(3))}× faster` : `${Number((1 / ratio).toPrecision(3))}× the time`;
}

/** Warms every side up, checks their answers, then times them in turn so that a slow spell hits all alike. */
export async function compare<Answer>(comparison: Comparison<Answer>): Promise<void> {
  const { work, unit, ours, peers, reach, repeats = 7 } = comparison;
  const answer = await ours.run();
  for (const peer of peers) comparison.agree(answer, await peer.run());

  const sides = [ours, ...peers];
  const times = sides.map((): number[] => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [i, side] of sides.entries()) {
      const start = performance.now();
      await side.run();
      times[i].push((performance.now() - start) / 1000 / side.units);
    }
  }

  const timings = sides.map(({ name }, i) => summarise(name, times[i]));
  const ratio = Math.min(...timings.slice(1).map(({ median }) => median)) / timings[0].median;
  console.log(work);
  for (const { name, median, spread } of timings) {
    console.log(`  ${name.padEnd(36)} ${formatSeconds(median).padStart(9)} a ${unit}  ±${Math.round(100 * spread)}%`);
  }
  console.log(`  ${formatRatio(ratio)}; the aim is ${formatRatio(reach)}: ${ratio >= reach ? 'reached' : 'MISSED'}\n`);
}
