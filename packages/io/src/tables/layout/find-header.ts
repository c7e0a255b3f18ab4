import { count } from '@residua/core';
import { isTime, kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { BLANKS } from '../records/separators.js';
import { COMMENT, filledWidth, type TextRecord } from '../records/text-record.js';
import { tableError } from '../table-error.js';
import { nameKey } from './column-names.js';

/** The records above the data, and what is known of the data. */
export interface Preamble {
  readonly name: string;
  readonly above: readonly TextRecord[];
  readonly data: readonly TextRecord[];
  readonly separator: string;
  readonly reader: CellReader;
}

const UNITS = [
  /^([[(].*[\])]|.{0,6}[/°%³²].{0,8}|-+)$/,
  /^([mkMµμu]?(m|g|s|l|L|V|A|W|N|J)|cm|K|C|F|h|t)$/,
  /^([hkm]?(pa|hz|bar[ag]?|wh|va|nm)|min|sec|psi[ag]?|rpm|ppm|gpm|deg ?[cf]?|utc|units?|bool|float|int)$/i,
  /^[ymdhs:\-/. ]{8,}$/i,
];

/** A record's cells as names, one a column of the data, if it can be made to fit them. */
function align(record: TextRecord, { data, separator, reader }: Preamble): string[] | undefined {
  const names = record.cells.map(cell => cell.replace(/\s+/g, ' ').trim());
  if (names.length > 0 && COMMENT.test(names[0])) names[0] = names[0].replace(/^(#+|\/\/) ?/, '');
  if (separator === BLANKS && names[0] === '' && record.cells[0] !== '') names.shift();
  const widths = data.map(({ cells }) => filledWidth(cells)).sort((a, b) => a - b);
  const widest = Math.max(0, ...data.map(({ cells }) => cells.length));
  const usual = widths[widths.length >> 1] ?? 0;
  if (names.length >= usual) return separator !== BLANKS || filledWidth(names) <= widest ? names : undefined;
  if (names.length + 1 !== usual) return undefined;

  // A space may split one column into its date and its time, and R gives its row names no heading.
  const kinds = data[0].cells.map(cell => kindOf(cell, reader));
  const clock = kinds.findIndex((kind, place) => kind === 'clock' && kinds[place - 1] === 'date');
  if (separator === BLANKS && clock > 0) return names.toSpliced(clock, 0, '');
  const numbered = data.every(({ cells }, row) => cells[0]?.trim() === String(row + 1));
  return numbered || (separator === BLANKS && isTime(kinds[0])) ? ['', ...names] : undefined;
}

/** Names differ from each other, while titles leave cells empty or hold numbers, groups repeat, and units look it. */
function likeness(names: readonly string[], expected: ReadonlySet<string>): number {
  const weight = (name: string): number =>
    expected.has(nameKey(name)) ? 3 : /^[\d.,]+$/.test(name) ? 0.5 : UNITS.some(unit => unit.test(name)) ? 0.6 : 1;
  return [...new Set(names)].reduce((sum, name) => (name === '' ? sum : sum + weight(name)), 0);
}

function misfit(record: TextRecord, { name, data, separator }: Preamble): Error {
  const [names, cells] = [filledWidth(record.cells), filledWidth(data[0].cells)];
  const cause =
    separator === ',' && cells > names
      ? 'Decimal commas need quotes or another separator'
      : separator === BLANKS && names > cells
        ? 'Names with spaces in them need quotes'
        : 'If the separator is wrong, give --separator';
  const message = `${count(names, 'name')} stand above the ${count(cells, 'cell')} of line ${data[0].line}. ${cause}; to go by position, give --header 0.`;
  return tableError('AMBIGUOUS_TABLE', { name, line: record.line }, record.damage ?? message);
}

/** The names on a line that the user chose. */
export function headerAt(record: TextRecord, preamble: Preamble): TextRecord {
  const cells = align(record, preamble);
  if (!cells || record.damage) throw misfit(record, preamble);
  return { line: record.line, cells };
}

/** Chooses the names among the records above the data. `expected` are names that the reader is looking for. */
export function findHeader(preamble: Preamble, expected: readonly string[]): TextRecord | undefined {
  const keys = new Set(expected.map(nameKey));
  const { above, data } = preamble;
  const width = filledWidth(data[0].cells);
  const candidates = above.flatMap(record => {
    const cells = /^\s*("?sep=|```)/i.test(record.cells[0] ?? '') ? undefined : align(record, preamble);
    const named = cells?.filter(cell => cell !== '').length ?? 0;
    return cells && 2 * named >= width && named > 0 ? [{ line: record.line, cells, fit: likeness(cells, keys) }] : [];
  });
  // In a narrow table, a line such as "Site,Plant 1" is as full as the header, and stands above it.
  if (width <= 2 || preamble.separator === BLANKS) candidates.reverse();
  if (candidates.length > 0) return candidates.reduce((best, next) => (next.fit > best.fit ? next : best));

  const last = above.at(-1);
  if (last && (last.damage || (filledWidth(last.cells) > 1 && !COMMENT.test(last.cells[0]))))
    throw misfit(last, preamble);
  return undefined;
}
