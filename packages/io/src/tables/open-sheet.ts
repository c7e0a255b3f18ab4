import { decode } from './bytes/decode.js';
import { type Bytes, openBytes, sourceName, type TableSource } from './bytes/open-bytes.js';
import { CellReader } from './cells/cell-reader.js';
import { type Form, type FormContext, findForm } from './layout/find-form.js';
import { LIMITS } from './limits.js';
import { LineBuffer } from './records/line-buffer.js';
import { type Lines, splitLines } from './records/split-lines.js';
import type { TextRecord } from './records/text-record.js';
import type { TableOptions } from './table-options.js';

/** A table as cells of text, before any column has a meaning. */
export interface Sheet extends Form, FormContext, Pick<Bytes, 'progress' | 'close'> {
  readonly warnings: readonly string[];
  /** The records from the first of the data on. They can be read once. */
  records(): AsyncIterable<TextRecord[]>;
  /** The same, without using them up. A stream that is too long to hold, or too slow, ends with null. */
  lookAhead(): AsyncIterable<TextRecord[] | null>;
}

async function* dataRecords<Cut>(form: Form, batches: AsyncIterable<Lines | Cut>): AsyncGenerator<TextRecord[] | Cut> {
  const splitter = form.splitter();
  const lastAbove = form.above.at(-1)?.line ?? 0;
  for await (const lines of batches) {
    if (lines === null) {
      yield lines;
      return;
    }
    const records = splitter.split(lines as Lines);
    yield records[0]?.line <= lastAbove ? records.filter(({ line }) => line > lastAbove) : records;
  }
  yield splitter.end();
}

/** Reads the top of a table and finds its form. */
export async function openSheet(source: TableSource, options: TableOptions, signal?: AbortSignal): Promise<Sheet> {
  const name = options.name ?? sourceName(source);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    if (!warnings.includes(`${name}: ${message}`)) warnings.push(`${name}: ${message}`);
  };
  const linesOf = ({ chunks }: Bytes): AsyncGenerator<Lines> =>
    splitLines(decode(chunks, { name, encoding: options.encoding, warn }), name);

  const bytes = openBytes(source, name);
  signal?.addEventListener('abort', bytes.close, { once: true });
  try {
    const buffer = new LineBuffer(linesOf(bytes));
    const context = { name, options, reader: new CellReader(options), warn };
    const form = findForm(await buffer.sample(!bytes.isFile), context);
    return {
      ...form,
      ...context,
      warnings,
      records: () => dataRecords<never>(form, buffer.read()),
      lookAhead: () =>
        dataRecords<null>(form, bytes.isFile ? linesOf(openBytes(source, name)) : buffer.peek(LIMITS.lookAhead)),
      progress: bytes.progress,
      close: bytes.close,
    };
  } catch (error) {
    bytes.close();
    throw error;
  }
}
