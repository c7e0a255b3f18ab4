import type { StreamInfo } from '@nats-io/jetstream';
import { count, describe, ResiduaError, requireInteger } from '@residua/core';
import type { Nats } from './connect-nats.js';

export interface StreamOptions {
  /** The JetStream stream of inputs. It is created if it is missing. Each subject that it lists is a partition. */
  readonly stream: string;
  /** How many partitions a new stream gets, and so the most workers that can share it. Default 16. */
  readonly partitions?: number | undefined;
}

/** Where a fleet's messages live. */
export interface Layout {
  readonly inputs: string;
  /** The subject filter of each partition. */
  readonly partitions: readonly string[];
  readonly outputs: string;
  /** What the fleet's own subjects start with. */
  readonly prefix: string;
  /** The input stream's number of copies, which everything else is given too. */
  readonly replicas: number;
}

const WEEK_IN_NS = 7 * 24 * 3600 * 1e9;
const STREAM_NOT_FOUND = 10059;

export function checkStreamOptions({ stream, partitions }: StreamOptions): void {
  if (partitions !== undefined) requireInteger('partitions', partitions, 1, 1024);
  if (typeof stream === 'string' && /^[\w-]{1,64}$/.test(stream)) return;
  throw new ResiduaError(
    'INVALID_OPTION',
    `stream is ${describe(stream)}: it must be 1 to 64 letters, digits, _ or -.`,
  );
}

/** An existing stream is never changed. Workers that start together may all create it, which the server allows. */
async function ensureStream(
  { manager }: Nats,
  name: string,
  subjects: string[],
  replicas: number,
): Promise<StreamInfo> {
  try {
    return await manager.streams.info(name);
  } catch (error) {
    if ((error as { code?: unknown }).code !== STREAM_NOT_FOUND) throw error;
    const created = manager.streams.add({ name, subjects, max_age: WEEK_IN_NS, num_replicas: replicas });
    return created.catch(failure => manager.streams.info(name).catch(() => Promise.reject(failure)));
  }
}

export async function openLayout(nats: Nats, { stream, partitions }: StreamOptions): Promise<Layout> {
  const prefix = `residua.${stream}`;
  const wanted = Array.from({ length: partitions ?? 16 }, (_, partition) => `${prefix}.in.${partition}.*`);
  const { subjects = [], retention, num_replicas: replicas } = (await ensureStream(nats, stream, wanted, 1)).config;
  const refuse = (problem: string): never => {
    throw new ResiduaError('INVALID_OPTION', `The stream ${stream} ${problem}.`);
  };
  if (subjects.length === 0) refuse('lists no subjects');
  if (retention !== 'limits') refuse(`has ${retention} retention, but workers read messages again: it needs limits`);
  if (partitions !== undefined && partitions !== subjects.length) {
    refuse(`already has ${count(subjects.length, 'partition')}, not ${partitions}`);
  }
  const outputs = `${stream}-out`;
  await ensureStream(nats, outputs, [`${prefix}.out.>`], replicas);
  return { inputs: stream, partitions: subjects, outputs, prefix, replicas };
}

/** Where the plant's id starts in the subjects of a partition: at the first wildcard, or else at the beginning. */
export function plantOffset(filter: string): number {
  return Math.max(0, filter.search(/(?<=^|\.)[*>](?=\.|$)/));
}
