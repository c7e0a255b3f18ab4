import { parentPort, workerData } from 'node:worker_threads';
import { ResiduaError } from '@residua/core';
import { type Job, localLane, planStudy } from '@residua/scenarios';
import { loadParts } from '../../scenarios/load-parts.js';
import type { Reply, WorkerSetup } from './worker-lane.js';

const { scenario, options, parts } = workerData as WorkerSetup;
const lane = localLane(planStudy(scenario, { ...options, parts: await loadParts(parts) }).cells);

function answer(job: Job): Reply {
  try {
    return { result: lane(job) };
  } catch (error) {
    // An error loses its class on the way to another thread.
    if (error instanceof ResiduaError) return { code: error.code, message: error.message };
    throw error;
  }
}

parentPort?.on('message', (job: Job) => parentPort?.postMessage(answer(job)));
