import { ResiduaError, runGraph } from '@residua/core';
import { newClientId } from '@residua/io';
import type { Observer, OperatorFunction } from 'rxjs';
import type { Telemetry } from '../../live/read-telemetry.js';
import type { PlantEvent } from './event-text.js';
import { readState, writeState } from './state-file.js';

/** All plants' graphs, running. */
export interface Fleet {
  /** The broker's session, if it is to outlive this run. */
  readonly clientId?: string;
  next(telemetry: Telemetry): void;
  close(): Promise<void>;
}

export interface FleetObserver extends Pick<Observer<PlantEvent>, 'next' | 'error'> {
  /** Resolves once the events so far are out, and says whether they all got out. */
  flush(): Promise<boolean>;
}

type FleetGraph = OperatorFunction<Telemetry, PlantEvent>;

const SAVE_INTERVAL = 1000;
/** A large fleet is saved less often, so that saving takes at most a tenth of the time. */
const WORK_PER_SAVE = 10;

async function startSavedFleet(graph: FleetGraph, observer: FleetObserver, path: string): Promise<Fleet> {
  const saved = await readState(path);
  const clientId = saved?.clientId ?? newClientId();
  const run = (() => {
    try {
      return runGraph(graph, { ...observer, complete() {} }, { from: saved?.checkpoint });
    } catch (cause) {
      if (!(cause instanceof ResiduaError)) throw cause;
      throw new ResiduaError(cause.code, `${path}: ${cause.message} Delete it to start afresh.`, { cause });
    }
  })();
  let timer: NodeJS.Timeout | undefined;
  let wait = SAVE_INTERVAL;
  let saving = Promise.resolve();

  async function save(): Promise<void> {
    const start = performance.now();
    const checkpoint = run.checkpoint();
    timer = undefined;
    wait = Math.max(SAVE_INTERVAL, WORK_PER_SAVE * (performance.now() - start));
    // A state is never ahead of the verdicts that led to it.
    if (await observer.flush()) writeState(path, { clientId, checkpoint });
  }
  function saveInTurn(): Promise<void> {
    saving = saving.then(save).catch(observer.error);
    return saving;
  }

  // At once, so that no session is ever opened whose id could be lost.
  if (!saved) writeState(path, { clientId, checkpoint: run.checkpoint() });
  return {
    clientId,
    next(telemetry) {
      run.next(telemetry);
      timer ??= setTimeout(saveInTurn, wait);
    },
    async close() {
      clearTimeout(timer);
      await saveInTurn();
      run.unsubscribe();
    },
  };
}

/** With a state file, waiting samples and open incidents are kept for the next run. Without, closing gives them out. */
export async function startFleet(graph: FleetGraph, observer: FleetObserver, path: string | undefined): Promise<Fleet> {
  if (path !== undefined) return startSavedFleet(graph, observer, path);
  const run = runGraph(graph, { ...observer, complete() {} });
  return { next: run.next, close: async () => run.complete() };
}
