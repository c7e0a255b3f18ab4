import { kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { splitUnit } from '../cells/numbers.js';
import { LIMITS } from '../limits.js';
import { DelimitedSplitter } from '../records/delimited.js';
import { BLANKS, SEPARATORS, toSeparator } from '../records/separators.js';
import type { Lines } from '../records/split-lines.js';
import type { TextRecord } from '../records/text-record.js';

/** How many of the sample's last records with a digit in them are weighed. The first ones may be titles. */
const WEIGHED = 40;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1] ?? 0;

function fitOf(records: readonly TextRecord[], reader: CellReader): { explained: number; headed: boolean } {
  const weighed = records.filter(({ cells }) => cells.some(cell => /\d/.test(cell))).slice(-WEIGHED);
  const lengthIfRead = (cell: string): number => {
    const bare = splitUnit(cell)?.number ?? cell;
    return ['text', 'blank'].includes(kindOf(bare, reader)) ? 0 : bare.replace(/\s+/g, ' ').trim().length + 1;
  };
  const explained = ({ cells }: TextRecord): number =>
    cells.slice(0, LIMITS.columns).reduce((sum, cell) => sum + lengthIfRead(cell), 0);

  const width = median(weighed.map(({ cells }) => cells.length));
  const isHeader = ({ cells }: TextRecord): boolean =>
    cells.length === width && kindOf(cells.at(-1) ?? '', reader) === 'text';
  return { explained: median(weighed.map(explained)), headed: records.some(isHeader) };
}

/**
 * The separator under which most of a typical row reads as numbers and times. Counting separators instead would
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
  // A header with no rows has only the numbers in its names to go by, as in `time,pump 1,pump 2`.
  const marked = fits.find(({ separator, splits }) => splits && separator !== BLANKS);
  if (marked && texts.filter(text => text.trim() !== '').length === 1 && /^"?\p{L}/u.test(texts[0]))
    return marked.separator;
  const most = Math.max(...fits.map(({ explained }) => explained));
  const best = fits.filter(({ explained }) => explained === most);
  // Blanks split whatever tabs do, and any title too.
  const rivals = best.some(({ separator, splits }) => separator === '\t' && splits)
    ? best.filter(({ separator }) => separator !== BLANKS)
    : best;
  return rivals.sort((a, b) => Number(b.headed) - Number(a.headed) || Number(b.splits) - Number(a.splits))[0].separator;
}
