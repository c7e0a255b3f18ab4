import { describe } from '@residua/core';
import { type DecimalMark, readNumber, readPlainNumber, unitAdvice } from './numbers.js';
import { readWord } from './words.js';

export interface CellOptions {
  readonly decimal?: DecimalMark | undefined;
  readonly missing?: readonly string[] | undefined;
  readonly words?: Readonly<Record<string, number>> | undefined;
}

const POINT = 46;
const COMMA = 44;
const NO_MARK = -1;

/** Reads the cells of one table as numbers, and learns its decimal mark from them. */
export class CellReader {
  private mark: DecimalMark | undefined;
  /** The mark of a number such as 1,234 when nothing else has told. */
  private presumed: DecimalMark | undefined;
  private readonly words = new Map<string, number>();
  private readonly sentinels = new Set<number>();

  constructor({ decimal, missing = [], words = {} }: CellOptions = {}) {
    this.mark = decimal;
    for (const [word, value] of Object.entries(words)) this.words.set(word.toLowerCase(), value);
    for (const text of missing) {
      this.words.set(text.trim().toLowerCase(), Number.NaN);
      const value = readNumber(text.trim(), 'point');
      if (value !== undefined) this.sentinels.add(value);
    }
  }

  /** The number that a trimmed word stands for, `NaN` if it marks a missing value. */
  word(text: string): number | undefined {
    return (this.words.size > 0 ? this.words.get(text.toLowerCase()) : undefined) ?? readWord(text);
  }

  /** Settles the decimal mark by the majority of the cells that only one mark can read. */
  learn(cells: Iterable<string>, separator: string | null): void {
    let votes = 0;
    for (const cell of cells) {
      const text = cell.trim();
      votes += Number(readNumber(text, 'point') !== undefined) - Number(readNumber(text, 'comma') !== undefined);
    }
    if (votes !== 0) this.mark ??= votes > 0 ? 'point' : 'comma';
    // Semicolons are the separator of those who write decimal commas.
    if (separator === ';') this.presumed = 'comma';
  }

  /** The cell's number: `NaN` if it is missing, and undefined if it is something else. */
  read(cell: string): number | undefined {
    const plain = readPlainNumber(cell, this.mark === 'point' ? POINT : this.mark === 'comma' ? COMMA : NO_MARK);
    const value = Number.isNaN(plain) ? this.readUnusual(cell.trim()) : plain;
    return this.sentinels.size > 0 && this.sentinels.has(value as number) ? Number.NaN : value;
  }

  /** Why `read` gave nothing, and what settles it. */
  complaint(cell: string): { readonly ambiguous: boolean; readonly message: string } {
    const text = cell.trim();
    const shown = describe(text);
    const marks = (['point', 'comma'] as const).filter(mark => readNumber(text, mark) !== undefined);
    if (marks.length === 2) {
      const message = `the comma in ${shown} may mark decimals or thousands. Say which with --decimal comma or --decimal point.`;
      return { ambiguous: true, message };
    }
    const message =
      marks.length === 1
        ? `${shown} has a decimal ${marks[0]}, but the table is read with a decimal ${this.mark} (see --decimal).`
        : `${shown} is not a number.${/\d/.test(text) ? unitAdvice(text) : ' If it means "no reading", name it with --missing.'}`;
    return { ambiguous: false, message };
  }

  private readUnusual(text: string): number | undefined {
    if (text === '') return Number.NaN;
    if (this.mark) return readNumber(text, this.mark) ?? this.word(text);
    const [point, comma] = [readNumber(text, 'point'), readNumber(text, 'comma')];
    if (Object.is(point, comma)) return point ?? this.word(text);
    if (comma === undefined) this.mark = 'point';
    else if (point === undefined) this.mark = 'comma';
    else this.mark = text.includes('.') ? 'point' : this.presumed;
    return this.mark && (this.mark === 'point' ? point : comma);
  }
}

/** A JSON value as a reading: `NaN` if it is missing, and undefined if it is not a reading at all. */
export function readValue(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : Number.NaN;
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'string') return new CellReader().read(value);
  return value === null || value === undefined ? Number.NaN : undefined;
}
