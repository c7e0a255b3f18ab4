import { availableParallelism } from 'node:os';
import { requireInteger } from '@residua/core';
import { conductStudy, localLane, planStudy, type Scenario, type StudyResult } from '@residua/scenarios';
import { loadParts } from '../../scenarios/load-parts.js';
import { progress } from '../../terminal/progress.js';
import type { SimulateFlags } from './declare.js';
import { workerLane } from './worker-lane.js';

const MOST_THREADS = 256;

/** Below this many steps, starting threads takes longer than the work. */
const WORTH_THREADS = 300_000;

/** Runs a study over threads, with progress. */
export async function runStudy(scenario: Scenario, flags: SimulateFlags): Promise<StudyResult> {
  const { runs, seed, sweep, falseAlarmRate, parts } = flags;
  const options = { runs, seed, falseAlarmRate, ...(sweep && { sweep, variants: [] }) };
  const planned = planStudy(scenario, { ...options, parts: await loadParts(parts) });
  const usual = planned.steps < WORTH_THREADS ? 1 : Math.min(MOST_THREADS, availableParallelism());
  const threads = requireInteger('--threads', flags.threads ?? usual, 1, MOST_THREADS);
  const workers = threads === 1 ? [] : Array.from({ length: threads }, () => workerLane({ scenario, options, parts }));
  const lanes = threads === 1 ? [localLane(planned.cells)] : workers.map(worker => worker.lane);

  const bar = progress('Simulating');
  try {
    return await conductStudy(planned, lanes, fraction => bar.update(fraction));
  } finally {
    bar.done();
    await Promise.all(workers.map(worker => worker.close()));
  }
}
