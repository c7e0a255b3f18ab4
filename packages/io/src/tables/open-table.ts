import type { TableSource } from './bytes/open-bytes.js';
import { selectColumns } from './layout/select-columns.js';
import { openSheet, type Sheet } from './open-sheet.js';
import { RowReader, type TableRow } from './rows/row-reader.js';
import { tableError } from './table-error.js';
import { checkTableOptions, type TableOptions } from './table-options.js';
import { findTimeline, type Timeline } from './times/timeline.js';

/** A table whose form is known and whose rows are still to be read. */
export interface Table {
  readonly name: string;
  /** The names of the entries of `y`. */
  readonly columns: readonly string[];
  /** The name of the column of times, if there is one. */
  readonly timeColumn: string | null;
  readonly timeline: Timeline | undefined;
  /** The rows, once. No more is read than has been asked for, so that memory stays flat. */
  batches(): AsyncIterable<TableRow[]>;
  /** The columns that are not read, and why. A column may turn out to hold text only when its rows are read. */
  unread(): Map<string, 'text' | 'ignored'>;
  /** The share of a file that has been read; null for a stream. */
  progress(): number | null;
  /** Lets go of the source. Reading to the end, or leaving the loop, does so too. */
  close(): void;
}

async function* batchesOf(sheet: Sheet, reader: RowReader): AsyncGenerator<TableRow[]> {
  try {
    for await (const records of sheet.records()) {
      const rows: TableRow[] = [];
      try {
        for (let i = 0; i < records.length && !reader.done; i++) {
          const row = reader.read(records[i]);
          if (row) rows.push(row);
        }
      } finally {
        // The rows above a bad one are delivered before its error, wherever the batch began.
        if (rows.length > 0) yield rows;
      }
      if (reader.done) break;
    }
    reader.finish();
    for (const warning of sheet.warnings) sheet.options.onWarning?.(warning);
  } finally {
    sheet.close();
  }
}

function noData({ name, above }: Sheet): Error {
  if (above.length > 3) {
    const message = 'no rows of numbers were found at its top. If it is a table, give --separator or --encoding.';
    return tableError('INVALID_TABLE', { name }, message);
  }
  return tableError('TOO_FEW_ROWS', { name }, above.length === 0 ? 'it is empty.' : 'there are no rows of data.');
}

/** Opens a CSV or NDJSON table, and finds its encoding, separator, header, decimal mark and times. `signal` closes it. */
export async function openTable(source: TableSource, options: TableOptions = {}, signal?: AbortSignal): Promise<Table> {
  const sheet = await openSheet(source, checkTableOptions('openTable', options), signal);
  try {
    if (sheet.data.length === 0) throw noData(sheet);
    const timeline = await findTimeline(sheet);
    const reader = new RowReader(sheet, selectColumns(sheet, timeline?.places ?? []), timeline);
    return {
      name: sheet.name,
      columns: reader.columns.map(column => column.name),
      timeColumn: timeline ? sheet.names[timeline.places[0]] : null,
      timeline,
      batches: () => batchesOf(sheet, reader),
      unread: () =>
        new Map(
          reader.columns.flatMap(({ name, holds }) => (holds === 'text' || holds === 'ignored' ? [[name, holds]] : [])),
        ),
      progress: sheet.progress,
      close: sheet.close,
    };
  } catch (error) {
    sheet.close();
    throw error;
  }
}
