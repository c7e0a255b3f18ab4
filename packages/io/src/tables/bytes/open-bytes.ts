import { createReadStream, type Stats, statSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { describe, ResiduaError } from '@residua/core';
import { tableError } from '../table-error.js';
import { fileError } from './file-error.js';

/** A path, `-` for standard input, or a stream of bytes or text. */
export type TableSource = string | URL | AsyncIterable<Uint8Array | string>;

export interface Bytes {
  /** Unzipped. The first chunk is long enough to show what kind of file this is. */
  readonly chunks: AsyncIterable<Buffer>;
  /** Whether the source is a file, which can be read again. */
  readonly isFile: boolean;
  /** The share of a file that has been read; null for a stream. */
  progress(): number | null;
  close(): void;
}

const SIGNATURE = 8;

const isPath = (source: TableSource): source is string | URL => typeof source === 'string' || source instanceof URL;

/** What messages call a source. */
export function sourceName(source: TableSource): string {
  if (isPath(source)) return source === '-' ? 'standard input' : String(source);
  if (typeof source?.[Symbol.asyncIterator] === 'function') return 'the table';
  throw new ResiduaError('INVALID_OPTION', `The source is ${describe(source)}: it must be a path or a stream.`);
}

async function* withSignature(chunks: AsyncIterable<Uint8Array | string>): AsyncGenerator<Buffer> {
  let head: Buffer | null = Buffer.alloc(0);
  for await (const piece of chunks) {
    const chunk = Buffer.isBuffer(piece) ? piece : Buffer.from(piece);
    if (head === null) yield chunk;
    else {
      head = Buffer.concat([head, chunk]);
      if (head.length < SIGNATURE) continue;
      yield head;
      head = null;
    }
  }
  if (head?.length) yield head;
}

async function* unzipped(stream: Readable, name: string): AsyncGenerator<Buffer> {
  try {
    const chunks = withSignature(stream);
    const { done, value: head } = await chunks.next();
    if (done) return;
    const whole = (async function* () {
      yield head;
      yield* chunks;
    })();
    const zipped = head[0] === 0x1f && head[1] === 0x8b;
    yield* zipped ? withSignature(pipeline(whole, createGunzip({ chunkSize: 65_536 }), () => {})) : whole;
  } catch (error) {
    if (!/^Z_/.test((error as NodeJS.ErrnoException)?.code ?? '')) throw fileError('read', name, error);
    throw tableError(
      'INVALID_TABLE',
      { name },
      `the gzip data are damaged or cut short (${(error as Error).message}).`,
    );
  } finally {
    stream.destroy();
  }
}

function statsOf(path: string | URL, name: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw fileError('read', name, error);
  }
}

export function openBytes(source: TableSource, name: string): Bytes {
  if (source === '-' || !isPath(source)) {
    const given = source === '-' ? process.stdin : source;
    const stream = given instanceof Readable ? given : Readable.from(given);
    return { chunks: unzipped(stream, name), isFile: false, progress: () => null, close: () => stream.destroy() };
  }
  const stats = statsOf(source, name);
  // A failure to open is heard again by whoever reads.
  const file = createReadStream(source).on('error', () => {});
  return {
    chunks: unzipped(file, name),
    isFile: stats.isFile(),
    progress: () => (stats.size > 0 ? file.bytesRead / stats.size : null),
    close: () => file.destroy(),
  };
}
