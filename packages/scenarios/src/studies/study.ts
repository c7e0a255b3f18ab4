import { requireFunction } from '@residua/core';
import type { Scenario } from '../format/scenario.js';
import { allowedAlarms, calibrationRuns, highest } from './calibration.js';
import type { ExperimentMaker } from './cells.js';
import { doJobs, type Job, type Lane, localLane, splitSeeds } from './jobs.js';
import { type PlannedStudy, planStudy, type StudyOptions } from './plan-study.js';
import { type StudyCell, summarise } from './summarise.js';

/** What a study found, as plain data. */
export interface StudyResult {
  readonly runs: number;
  readonly seed: number;
  /** The rate at which the detectors were compared, or null where each kept its own limit. */
  readonly falseAlarmRate: number | null;
  readonly cells: readonly StudyCell[];
}

/** For each healthy loop, the score that each detector passes at the study's rate. */
async function calibrate(
  planned: PlannedStudy,
  run: (jobs: Job[]) => ReturnType<typeof doJobs>,
): Promise<Map<string, number[]>> {
  const { cells, calibrated, falseAlarmRate: rate, seed } = planned;
  const limits = new Map<string, number[]>();
  for (const cell of rate === null ? [] : calibrated) {
    const { steps, healthyKey } = cells[cell];
    const keep = allowedAlarms(rate as number, steps) + 1;
    // Negative seeds, so that no limit is fitted to the noise on which it is then measured.
    const batches = splitSeeds(calibrationRuns(rate as number, steps), steps, i => -1 - seed - i);
    const results = await run(batches.map(seeds => ({ cell, seeds, keep })));
    const scoresOf = (place: number): number[] => results.flatMap(({ scores }) => scores[place]);
    limits.set(
      healthyKey,
      results[0].scores.map((_, place) => highest(scoresOf(place), keep)[keep - 1] ?? 0),
    );
  }
  return limits;
}

/** Runs a planned study on any number of lanes. The numbers do not depend on how many. */
export async function conductStudy(
  planned: PlannedStudy,
  lanes: readonly Lane[],
  onProgress?: (fraction: number) => void,
): Promise<StudyResult> {
  const { runs, seed, falseAlarmRate, cells } = planned;
  let done = 0;
  const run = (jobs: Job[]): ReturnType<typeof doJobs> =>
    doJobs(jobs, lanes, ({ cell, seeds }) => {
      done += seeds.length * cells[cell].steps;
      onProgress?.(done / planned.steps);
    });

  const limits = await calibrate(planned, run);
  const jobs = cells.flatMap(({ steps, healthyKey }, cell) =>
    splitSeeds(runs, steps, i => seed + i).map(seeds => ({ cell, seeds, limits: limits.get(healthyKey) })),
  );
  const results = await run(jobs);
  const summaries = cells.map(({ variant, parameters, healthyKey }, cell) => {
    const own = results.filter((_, i) => jobs[i].cell === cell);
    return {
      variant,
      parameters,
      ...summarise(
        own.flatMap(result => result.runs),
        limits.get(healthyKey),
        own[0].costed,
      ),
    };
  });
  return { runs, seed, falseAlarmRate, cells: summaries };
}

/**
 * Runs a scenario, or a loop of your own, with many seeds and over any parameters. It measures each detector's
 * detection rate, delay, false alarms and localisation, and the cost of control, each with a confidence interval.
 */
export async function study(subject: Scenario | ExperimentMaker, options: StudyOptions = {}): Promise<StudyResult> {
  const planned = planStudy(subject, options);
  if (options.onProgress !== undefined) requireFunction('onProgress', options.onProgress);
  return conductStudy(planned, [localLane(planned.cells)], options.onProgress);
}
