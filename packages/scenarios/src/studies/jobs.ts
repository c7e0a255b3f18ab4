import { highestScores } from './calibration.js';
import type { Cell } from './cells.js';
import type { Experiment } from './experiment.js';
import { measureRun, type RunRecord, stepCost } from './measure-run.js';

/** Some runs of one cell. A job and its result are plain data, so any thread that has planned the same cells can do it. */
export interface Job {
  readonly cell: number;
  readonly seeds: readonly number[];
  /** For healthy runs: how many of each detector's highest scores to bring back. */
  readonly keep?: number;
  readonly limits?: readonly number[] | undefined;
}

export interface JobResult {
  readonly scores: number[][];
  readonly runs: RunRecord[];
  readonly costed: boolean;
}

/** Does jobs, one at a time. */
export type Lane = (job: Job) => JobResult | Promise<JobResult>;

/** A lane in this thread. Jobs come cell by cell, so it keeps only the last loop that it built. */
export function localLane(cells: readonly Cell[]): (job: Job) => JobResult {
  let last: { readonly key: string; readonly experiment: Experiment } | undefined;
  return ({ cell, seeds, keep, limits }) => {
    const key = `${cell} ${keep}`;
    if (last?.key !== key) last = { key, experiment: cells[cell].experiment(keep !== undefined) };
    const { experiment } = last;
    if (keep !== undefined) return { scores: highestScores(experiment, seeds, keep), runs: [], costed: false };
    const costOf = stepCost(experiment);
    return {
      scores: [],
      runs: seeds.map(seed => measureRun(experiment, seed, limits, costOf)),
      costed: experiment.weights !== undefined,
    };
  };
}

/** Steps in a job: enough to hide the cost of a message, and few enough to share out evenly. */
const JOB_STEPS = 40_000;

/** Splits `runs` seeds into jobs. The split never depends on the number of lanes. */
export function splitSeeds(runs: number, steps: number, seedOf: (run: number) => number): number[][] {
  const size = Math.ceil(JOB_STEPS / steps);
  return Array.from({ length: Math.ceil(runs / size) }, (_, job) =>
    Array.from({ length: Math.min(size, runs - job * size) }, (_, run) => seedOf(job * size + run)),
  );
}

/** Shares jobs between lanes, and gives their results in the jobs' order. Of several errors it throws the first job's. */
export async function doJobs(
  jobs: readonly Job[],
  lanes: readonly Lane[],
  onDone: (job: Job) => void,
): Promise<JobResult[]> {
  const results: JobResult[] = [];
  const failures: { readonly place: number; readonly error: unknown }[] = [];
  let next = 0;
  async function work(lane: Lane): Promise<void> {
    while (next < jobs.length && failures.length === 0) {
      const place = next++;
      try {
        results[place] = await lane(jobs[place]);
        onDone(jobs[place]);
      } catch (error) {
        failures.push({ place, error });
      }
    }
  }
  await Promise.all(lanes.map(work));
  if (failures.length > 0) throw failures.sort((a, b) => a.place - b.place)[0].error;
  return results;
}
