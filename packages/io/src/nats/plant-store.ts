import type { KV } from '@nats-io/kv';
import {
  type Checkpoint,
  describe,
  type PlantGraph,
  type ReportDrop,
  ResiduaError,
  type RunningPlant,
  runPlant,
} from '@residua/core';
import { reasonOf } from '../messages/connection.js';
import { payloadRoom } from './batch-publisher.js';
import type { NatsMessage } from './nats-message.js';
import type { Outbox, OutboxContext } from './outbox.js';
import { plantToken } from './plant-token.js';
import { readStored } from './stored.js';

/** What the key-value store holds for a plant. */
export interface PlantRecord {
  readonly format: 'residua-plant';
  readonly version: 1;
  readonly plant: string;
  /** The last input that the state has seen. */
  readonly sequence: number;
  readonly checkpoint: Checkpoint;
}

export interface LoadedPlant {
  readonly run: RunningPlant<NatsMessage>;
  readonly key: string;
  sequence: number;
  savedSequence: number;
  revision: number;
}

export interface StoreContext extends OutboxContext {
  readonly graph: PlantGraph<NatsMessage, unknown>;
  readonly checkpoints: KV;
}

const WRITES_AT_ONCE = 200;

/** Starts a plant's graph. A failure here would come again on any worker, so it is final, and names the plant. */
export function startPlant(
  graph: StoreContext['graph'],
  plant: string,
  options: {
    readonly from: Checkpoint | undefined;
    readonly emit: (output: unknown) => void;
    readonly report: ReportDrop;
  },
): RunningPlant<NatsMessage> {
  try {
    return runPlant(graph, plant, options);
  } catch (cause) {
    const code = cause instanceof ResiduaError ? cause.code : 'INVALID_OPTION';
    throw new ResiduaError(code, `Plant ${describe(plant)}: ${reasonOf(cause)}.`, { cause });
  }
}

/** The plants of one partition that are in memory. The rest wait in the key-value store. */
export class PlantStore {
  readonly loaded = new Map<string, LoadedPlant>();
  private readonly context: StoreContext;
  private readonly partition: number;
  private readonly outbox: Outbox;

  constructor(context: StoreContext, partition: number, outbox: Outbox) {
    this.context = context;
    this.partition = partition;
    this.outbox = outbox;
  }

  async load(plants: readonly string[]): Promise<void> {
    const { graph, checkpoints, report } = this.context;
    const tokens = plants.map(plantToken);
    const keys = tokens.map(token => `plant.${this.partition}.${token}`);
    const entries = await Promise.all(keys.map(key => checkpoints.get(key)));
    for (const [i, plant] of plants.entries()) {
      const { sequence = 0, checkpoint } = readStored<PlantRecord>(entries[i], 'residua-plant') ?? {};
      const token = tokens[i];
      const run = startPlant(graph, plant, {
        from: checkpoint,
        emit: output => this.outbox.add(plant, token, output),
        report,
      });
      this.loaded.set(plant, {
        run,
        key: keys[i],
        sequence,
        savedSequence: sequence,
        revision: entries[i]?.revision ?? 0,
      });
    }
  }

  /** Saves each plant that has moved on. The outputs that it gave must be stored first. */
  async save(): Promise<void> {
    const changed = [...this.loaded].filter(([, { sequence, savedSequence }]) => sequence > savedSequence);
    while (changed.length > 0) {
      await Promise.all(changed.splice(-WRITES_AT_ONCE).map(([plant, state]) => this.saveOne(plant, state)));
    }
  }

  /** Lets go of all but the `keep` plants that were heard last. They must have been saved. */
  unload(keep: number): void {
    const latestFirst = [...this.loaded].sort(([, a], [, b]) => b.sequence - a.sequence);
    for (const [plant, { run }] of latestFirst.slice(keep)) {
      run.unsubscribe();
      this.loaded.delete(plant);
    }
  }

  private async saveOne(plant: string, state: LoadedPlant): Promise<void> {
    const { checkpoints, nats } = this.context;
    const { sequence, key, revision, run } = state;
    const record: PlantRecord = { format: 'residua-plant', version: 1, plant, sequence, checkpoint: run.checkpoint() };
    const value = Buffer.from(JSON.stringify(record));
    if (value.length > payloadRoom(nats.connection)) {
      const size = `The checkpoint of plant ${describe(plant)} takes ${value.length} bytes`;
      throw new ResiduaError('LIMIT_EXCEEDED', `${size}: raise the server's max_payload above that.`);
    }
    state.revision = await checkpoints.put(key, value, { previousSeq: revision });
    state.savedSequence = sequence;
  }
}
