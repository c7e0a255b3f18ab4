import { kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { LIMITS } from '../limits.js';
import { DelimitedSplitter } from '../records/delimited.js';
import { BLANKS, SEPARATORS, toSeparator } from '../records/separators.js';
import type { Lines } from '../records/split-lines.js';
import type { TextRecord } from '../records/text-record.js';

/** How many of the sample's last records are weighed. The first ones may be titles. */
const WEIGHED = 40;

function fitOf(records: readonly TextRecord[], reader: CellReader): { explained: number; agreeing: number } {
  let explained = 0;
  for (const { cells } of records.slice(-WEIGHED)) {
    for (const cell of cells.slice(0, LIMITS.columns + 1)) {
      const kind = kindOf(cell, reader);
      if (kind !== 'text' && kind !== 'blank') explained += cell.replace(/\s+/g, ' ').trim().length + 1;
    }
  }
  const width = records.at(-1)?.cells.length;
  return { explained, agreeing: records.filter(({ cells }) => cells.length === width).length };
}

/**
 * The separator under which most of the text reads as numbers and times. Counting separators instead would
 * take `1,5;2,5` for commas. A tie goes to the one that gives the header as many cells as the rows.
 */
export function findSeparator(sample: readonly Lines[], reader: CellReader): string {
  const texts = sample.flatMap(lines => lines.texts);
  const declared = /^"?sep=(.)"?[,;\t]*$/i.exec(texts[0] ?? '')?.[1];
  if (declared !== undefined && toSeparator(declared)) return declared;

  const occurs = (separator: string): boolean => texts.some(text => text.includes(separator));
  // The semicolon always stands, for a single column with decimal commas.
  const candidates = [...SEPARATORS.values()].filter(one => one === ';' || occurs(one === BLANKS ? ' ' : one));
  const fits = candidates.map(separator => {
    const splitter = new DelimitedSplitter(separator);
    const records = sample.flatMap(lines => splitter.split(lines));
    const splits = records.some(({ cells }) => cells.length > 1);
    return { separator, splits, ...fitOf(records, reader) };
  });
  fits.sort((a, b) => b.explained - a.explained || b.agreeing - a.agreeing || Number(b.splits) - Number(a.splits));
  return fits[0].separator;
}
