import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type ErrorCode, ResiduaError } from '@residua/core';
import type { JobResult, Lane, Scenario, StudyPlan } from '@residua/scenarios';

/** What a thread needs in order to plan the same cells. */
export interface WorkerSetup {
  readonly scenario: Scenario;
  readonly options: StudyPlan;
  /** The path of the user's module. */
  readonly parts: string | undefined;
}

export type Reply = { readonly result: JobResult } | { readonly code: ErrorCode; readonly message: string };

/** A lane on a thread of its own, which starts at its first job. */
export function workerLane(setup: WorkerSetup): { lane: Lane; close(): Promise<unknown> | undefined } {
  let worker: Worker | undefined;
  let exited: Promise<never> | undefined;
  return {
    async lane(job) {
      // scripts/build.mjs keeps this file as an entry point.
      worker ??= new Worker(new URL('./study-worker.js', import.meta.url), { workerData: setup });
      exited ??= once(worker, 'exit').then(() => Promise.reject(new Error('A thread of the study stopped early.')));
      worker.postMessage(job);
      const [reply] = (await Promise.race([once(worker, 'message'), exited])) as [Reply];
      if ('result' in reply) return reply.result;
      throw new ResiduaError(reply.code, reply.message);
    },
    close: () => worker?.terminate(),
  };
}
