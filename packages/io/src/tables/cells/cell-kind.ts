import { parseClock, parseStamp } from '../times/dates.js';
import type { CellReader } from './cell-reader.js';
import { readNumber, readPlainNumber } from './numbers.js';

/** `word` is ON or the like; `marker` stands for a missing value; `clock` is a time of day with no date. */
export type CellKind = 'blank' | 'marker' | 'word' | 'number' | 'date' | 'clock' | 'text';

export function kindOf(cell: string, reader: CellReader): CellKind {
  if (!Number.isNaN(readPlainNumber(cell, 46))) return 'number';
  const text = cell.trim();
  if (text === '') return 'blank';
  if ((readNumber(text, 'point') ?? readNumber(text, 'comma')) !== undefined) return 'number';
  const word = reader.word(text);
  if (word !== undefined) return Number.isNaN(word) ? 'marker' : 'word';
  if (parseStamp(text)) return 'date';
  return parseClock(text) === undefined ? 'text' : 'clock';
}

export const isValue = (kind: CellKind): boolean => kind !== 'blank' && kind !== 'marker' && kind !== 'text';

export const isTime = (kind: CellKind): boolean => kind === 'date' || kind === 'clock';

/** What most of a column's cells are; `blank` if none holds anything. Words count as numbers, and values win a tie. */
export function commonKind(kinds: readonly CellKind[]): CellKind {
  const counts = { number: 0, date: 0, clock: 0, text: 0 };
  for (const kind of kinds) if (kind !== 'blank' && kind !== 'marker') counts[kind === 'word' ? 'number' : kind]++;
  const [[kind, count]] = Object.entries(counts).sort((a, b) => b[1] - a[1]);
  return count === 0 ? 'blank' : (kind as CellKind);
}
