import { safeText } from './safe-text.js';

/** Rows of cells as aligned lines. `align` has an `l` or an `r` for each column. */
export function textTable(rows: readonly (readonly string[])[], align: string): string {
  const cells = rows.map(row => row.map(safeText));
  const widths = Array.from(align, (_, j) => cells.reduce((most, row) => Math.max(most, row[j]?.length ?? 0), 0));
  const padded = (cell: string, j: number): string =>
    align[j] === 'r' ? cell.padStart(widths[j]) : cell.padEnd(widths[j]);
  return cells.map(row => `${row.map(padded).join('  ').trimEnd()}\n`).join('');
}
