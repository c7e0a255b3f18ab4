import { count, type ResiduaError } from '@residua/core';
import { kindOf } from '../cells/cell-kind.js';
import type { Sheet } from '../open-sheet.js';
import { COMMENT, filledWidth, type TextRecord } from '../records/text-record.js';
import { someOf, tableError } from '../table-error.js';

/** How many lines below the data may be totals or remarks. */
const LONGEST_FOOTER = 20;
const SUMMARY =
  /^(grand |sub)?(totals?|sum(me|mary)?|gesamt|average|avg|mean|min(imum)?|max(imum)?|count|std ?dev|end)\b/i;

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
    const { cells, line } = record;
    const first = cells[0]?.charCodeAt(0);
    const fits = cells.length >= this.fewest && cells.length <= this.sheet.names.length && cells.length > 0;
    const lead = cells[this.leading]?.charCodeAt(0);
    const surelyRow = fits && first >= 48 && first <= 57 && lead >= 48 && lead <= 57 && !this.repeatsHeading(record);

    if (!surelyRow) {
      if (!record.damage && (filledWidth(cells) === 0 || COMMENT.test(cells[0]) || this.headings.has(joined(cells))))
        return false;
      const fault = this.faultOf(record);
      if (fault !== undefined) {
        this.footer ??= { error: tableError('INVALID_TABLE', { name: this.sheet.name, line }, fault), lines: [] };
        const tooWide = filledWidth(cells) > this.sheet.names.length && kindOf(cells[0], this.sheet.reader) !== 'text';
        // Broken quotes may have swallowed many rows, while broken JSON is one line that was cut short.
        const swallows = record.damage !== undefined && this.sheet.separator !== null;
        if (swallows || tooWide || this.footer.lines.push(line) > LONGEST_FOOTER) throw this.footer.error;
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

  private repeatsHeading({ cells }: TextRecord): boolean {
    return this.sheet.above.some(heading => heading.cells[0] === cells[0]) && this.headings.has(joined(cells));
  }

  private faultOf({ cells, damage }: TextRecord): string | undefined {
    if (damage) return damage;
    const { names, kinds, reader, separator } = this.sheet;
    if (cells.length < this.fewest || filledWidth(cells) > names.length) {
      const advice = separator === ',' && cells.length > names.length ? ' A cell with a comma in it needs quotes.' : '';
      return `there ${cells.length === 1 ? 'is' : 'are'} ${count(cells.length, 'cell')} where the table has ${count(names.length, 'column')}.${advice}`;
    }
    const lead = cells[this.leading]?.trim() ?? '';
    const label = cells.find(cell => cell.trim() !== '')?.trim() ?? '';
    const misplaced =
      kinds[this.leading] !== 'text' && kinds[this.leading] !== 'blank' && kindOf(lead, reader) !== 'number';
    const isSummary =
      SUMMARY.test(label) && (misplaced ? lead === '' || lead === label : /^(grand )?totals?:?$/i.test(label));
    return isSummary ? 'a summary stands among the rows of data. Remove it.' : undefined;
  }
}
