import { Observable } from 'rxjs';
import { sourceName, type TableSource } from './bytes/open-bytes.js';
import { openTable } from './open-table.js';
import type { TableRow } from './rows/row-reader.js';
import { checkTableOptions, type TableOptions } from './table-options.js';

/** The rows of a CSV or NDJSON table as frames, streamed in flat memory. Each subscriber reads a file afresh. */
export function fromTable(source: TableSource, options: TableOptions = {}): Observable<TableRow> {
  sourceName(source);
  checkTableOptions('fromTable', options);

  return new Observable<TableRow>(subscriber => {
    const reading = new AbortController();
    const emitRows = async (): Promise<void> => {
      const table = await openTable(source, options, reading.signal);
      for await (const rows of table.batches()) {
        for (const row of rows) subscriber.next(row);
        if (subscriber.closed) return;
      }
      subscriber.complete();
    };
    emitRows().catch(error => subscriber.closed || subscriber.error(error));
    return () => reading.abort();
  });
}
