import { Observable } from 'rxjs';
import { sourceName, type TableSource } from './bytes/open-bytes.js';
import { openTable, type Table } from './open-table.js';
import type { TableRow } from './rows/row-reader.js';
import { checkTableOptions, type TableOptions } from './table-options.js';

/** The rows of a CSV or NDJSON table as frames, streamed in flat memory. Each subscriber reads a file afresh. */
export function fromTable(source: TableSource, options: TableOptions = {}): Observable<TableRow> {
  sourceName(source);
  checkTableOptions('fromTable', options);

  return new Observable<TableRow>(subscriber => {
    const emitRows = async (table: Table): Promise<void> => {
      subscriber.add(table.close);
      if (subscriber.closed) return;
      for await (const rows of table.batches()) {
        for (const row of rows) subscriber.next(row);
        if (subscriber.closed) return;
      }
      subscriber.complete();
    };
    openTable(source, options)
      .then(emitRows)
      .catch(error => subscriber.closed || subscriber.error(error));
  });
}
