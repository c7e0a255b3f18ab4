import { count, describe, type ResiduaError } from '@residua/core';
import { isValue, kindOf } from '../cells/cell-kind.js';
import type { Sheet } from '../open-sheet.js';
import { COMMENT, filledWidth, isBlank, type TextRecord } from '../records/text-record.js';
import { someOf, tableError } from '../table-error.js';

/** How many lines below the data may be totals or remarks. */
const LONGEST_FOOTER = 20;
const SUMMARY =
  /^(grand |sub)?(totals?|sum(me|mary)?|gesamt|average|avg|mean|min(imum)?|max(imum)?|count|std ?dev|end)\b/i;
const TOTAL = /^(grand )?totals?:?$/i;

function startsNumber(cell = ''): boolean {
  const code = cell.charCodeAt(cell[0] === '-' ? 1 : 0);
  return code >= 48 && code <= 57;
}

const joined = (cells: readonly string[]): string =>
  cells
    .slice(0, filledWidth(cells))
    .map(cell => cell.trim())
    .join('\n');

/** Tells rows of data from blank lines, comments, headers that come again, and a footer. */
export class RecordFilter {
  private readonly headings: ReadonlySet<string>;
  /** The fewest cells that a row may have: some programs leave off empty remarks at its end. */
  private readonly fewest: number;
  /** The lines since the last row that are no rows, and what is wrong with the first. */
  footer: { readonly error: ResiduaError; readonly lines: number[] } | undefined;

  constructor(
    private readonly sheet: Sheet,
    /** The column that would hold the word "Total". */
    private readonly leading: number,
  ) {
    this.headings = new Set(sheet.above.map(({ cells }) => joined(cells)));
    this.fewest = sheet.kinds.findLastIndex(kind => kind !== 'text' && kind !== 'blank') + 1;
  }

  /** Whether a record is a row. One that is neither a row nor harmless is an error, unless no row follows it. */
  accepts(record: TextRecord): boolean {
    if (!this.isPlainRow(record.cells)) {
      if (!record.damage && this.isHarmless(record.cells)) return false;
      const fault = record.damage ?? this.misfitOf(record.cells) ?? this.remarkIn(record.cells);
      if (fault !== undefined) {
        this.holdAsFooter(record, fault);
        return false;
      }
    }
    if (this.footer) throw this.footer.error;
    return true;
  }

  finish(): void {
    if (this.footer)
      this.sheet.warn(`skipped below the data, as a footer or cut short: line ${someOf(this.footer.lines)}.`);
  }

  /** The quick test that nearly every row passes. */
  private isPlainRow(cells: readonly string[]): boolean {
    const { names, above } = this.sheet;
    if (cells.length < this.fewest || cells.length > names.length) return false;
    return (
      startsNumber(cells[0]) && startsNumber(cells[this.leading]) && !above.some(line => line.cells[0] === cells[0])
    );
  }

  private isHarmless(cells: readonly string[]): boolean {
    if (filledWidth(cells) === 0 || this.headings.has(joined(cells))) return true;
    return COMMENT.test(cells[0]) && (this.sheet.kinds[0] !== 'text' || this.misfitOf(cells) !== undefined);
  }

  private misfitOf(cells: readonly string[]): string | undefined {
    const { names, separator } = this.sheet;
    if (cells.length >= this.fewest && filledWidth(cells) <= names.length) return undefined;
    const advice = separator === ',' && cells.length > names.length ? ' A cell with a comma in it needs quotes.' : '';
    const found = `${cells.length === 1 ? 'is' : 'are'} ${count(cells.length, 'cell')}`;
    return `there ${found} where the table has ${count(names.length, 'column')}.${advice}`;
  }

  private remarkIn(cells: readonly string[]): string | undefined {
    const { kinds, reader } = this.sheet;
    const label = cells.find(cell => !isBlank(cell))?.trim() ?? '';
    const lead = cells[this.leading]?.trim() ?? '';
    // The label stands where a time or a number belongs, or beside that empty place.
    const misplaced = isValue(kinds[this.leading]) && (lead === '' || lead === label);
    if (misplaced ? SUMMARY.test(label) : TOTAL.test(label))
      return 'a summary stands among the rows of data. Remove it.';
    const alone = misplaced && kinds.length > 1 && filledWidth(cells) === 1 && kindOf(label, reader) === 'text';
    return alone ? `${describe(label)} stands alone among the rows of data. Remove it.` : undefined;
  }

  private holdAsFooter({ line, cells, damage }: TextRecord, fault: string): void {
    const { name, names, reader, separator } = this.sheet;
    this.footer ??= { error: tableError('INVALID_TABLE', { name, line }, fault), lines: [] };
    // Broken quotes may have swallowed many rows, while broken JSON is one line that was cut short.
    const swallows = damage !== undefined && separator !== null;
    const overfull = filledWidth(cells) > names.length && kindOf(cells[0], reader) !== 'text';
    if (swallows || overfull || this.footer.lines.push(line) > LONGEST_FOOTER) throw this.footer.error;
  }
}
