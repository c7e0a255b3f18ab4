import { collectTable, openTable, type Table, type TableData, type TableOptions } from '@residua/io';
import { amount } from '../../terminal/figures.js';
import { progress } from '../../terminal/progress.js';

export interface Healthy {
  /** One for each file, all with the columns of the first. */
  readonly stretches: readonly TableData[];
  /** The first file. */
  readonly table: Table;
}

async function collect(table: Table): Promise<TableData> {
  const bar = progress(`Reading ${table.name}`);
  try {
    return await collectTable(table, rows => bar.update(table.progress(), amount(rows, 'row')));
  } finally {
    bar.done();
  }
}

/** Reads the healthy tables. The first decides the columns, and the others are matched to it as `detect` would. */
export async function readHealthy([first, ...others]: readonly string[], options: TableOptions): Promise<Healthy> {
  const table = await openTable(first, options);
  const stretches = [await collect(table)];
  const unread = table.unread();
  const layout = table.columns;
  const columns = layout.filter(name => !unread.has(name));
  const places = layout.map(name => columns.indexOf(name));

  for (const path of others) {
    const { rows, times } = await collect(await openTable(path, { ...options, ignore: [], columns, layout }));
    stretches.push({ columns: layout, rows: rows.map(row => places.map(place => row[place] ?? Number.NaN)), times });
  }
  return { stretches, table };
}
