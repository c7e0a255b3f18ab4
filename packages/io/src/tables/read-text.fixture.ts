import { Readable } from 'node:stream';
import { openTable } from './open-table.js';
import type { TableOptions } from './table-options.js';

/** Bytes as a stream, cut every `size` of them. */
export function streamOf(content: string | Uint8Array, size = 65_536): Readable {
  const bytes = Buffer.from(content);
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size)),
  );
}

/** All that the reader makes of a file's content. */
export async function read(content: string | Uint8Array, options: TableOptions = {}, size?: number) {
  const warnings: string[] = [];
  const onWarning = (warning: string) => warnings.push(warning);
  const table = await openTable(streamOf(content, size), { name: 'pump.csv', onWarning, ...options });
  const rows = [];
  for await (const batch of table.batches()) rows.push(...batch);
  return {
    columns: table.columns,
    y: rows.map(row => row.y),
    times: rows.map(({ t }) => (t === null ? null : table.timeline?.format(t))),
    rows,
    warnings,
  };
}
