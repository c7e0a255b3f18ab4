/** A pause of more than this many usual intervals cuts a stream in two. */
const LONGEST_STEP = 5;

/** Whether a step in time is a gap or a restart, so that the rows before it say nothing of the row after. */
export function isGap(step: number, interval: number): boolean {
  return step < -interval / 2 || step > LONGEST_STEP * interval;
}

/** The median of the forward steps in time; null where time never moves on. */
export function usualInterval(runs: readonly ArrayLike<number | null>[]): number | null {
  const steps: number[] = [];
  for (const times of runs) {
    for (let i = 1; i < times.length; i++) {
      const step = (times[i] ?? Number.NaN) - (times[i - 1] ?? Number.NaN);
      if (step > 0 && Number.isFinite(step)) steps.push(step);
    }
  }
  return steps.length === 0 ? null : Float64Array.from(steps).sort()[steps.length >> 1];
}
