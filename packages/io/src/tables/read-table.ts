import type { TableSource } from './bytes/open-bytes.js';
import { LIMITS } from './limits.js';
import { openTable, type Table } from './open-table.js';
import { tableError } from './table-error.js';
import { checkTableOptions, type TableOptions } from './table-options.js';

/** A whole table, in the form that `fitMonitor` takes. */
export interface TableData {
  /** Every column but the time. */
  readonly columns: readonly string[];
  /** `NaN` is a missing reading. */
  readonly rows: number[][];
  /** In milliseconds; absent if the table has no times. */
  readonly times?: (number | null)[];
}

/** Holds every row of an open table. `onBatch` hears how many there are so far. */
export async function collectTable(table: Table, onBatch?: (rows: number) => void): Promise<TableData> {
  const { name, columns } = table;
  const most = Math.min(LIMITS.heldRows, Math.floor(LIMITS.heldCells / columns.length));
  const rows: number[][] = [];
  const times: (number | null)[] = [];
  for await (const batch of table.batches()) {
    for (const { y, t } of batch) {
      rows.push(y);
      times.push(t);
    }
    if (rows.length > most) {
      throw tableError(
        'LIMIT_EXCEEDED',
        { name },
        `at most ${most} rows of this width can be held. Choose some with --rows.`,
      );
    }
    onBatch?.(rows.length);
  }
  return table.timeColumn === null ? { columns, rows } : { columns, rows, times };
}

/** Reads a whole CSV or NDJSON table into memory. */
export async function readTable(source: TableSource, options: TableOptions = {}): Promise<TableData> {
  return collectTable(await openTable(source, checkTableOptions('readTable', options)));
}
