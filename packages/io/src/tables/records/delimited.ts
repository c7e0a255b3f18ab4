import { type CsvError, type Options, parse } from 'csv-parse/sync';
import { LIMITS } from '../limits.js';
import { BLANKS } from './separators.js';
import type { Lines } from './split-lines.js';
import { COMMENT, isBlank, type Splitter, type TextRecord } from './text-record.js';

const UNCLOSED = 'a quote opens here and is never closed.';

function hasOddQuotes(text: string): boolean {
  let odd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) odd = !odd;
  return odd;
}

/**
 * Splits CSV and its kin. csv-parse reads every record that holds a quote. A line with none has only one reading,
 * and cutting it at each separator is several times as fast, which pays for the detection that follows.
 */
export class DelimitedSplitter implements Splitter {
  private readonly options: Options;
  /** A record whose quoted cell goes on in the next line. */
  private open: { readonly line: number; text: string } | undefined;

  constructor(private readonly separator: string) {
    const delimiter = separator === BLANKS ? ' ' : separator;
    const trim = delimiter !== ' ';
    this.options = { delimiter, trim, record_delimiter: '\n', relax_quotes: true, relax_column_count: true };
  }

  split({ first, texts }: Lines): TextRecord[] {
    const records: TextRecord[] = [];
    const quoted: { line: number; text: string; place: number }[] = [];
    const defer = (line: number, text: string): void => {
      quoted.push({ line, text: this.tidy(text), place: records.push({ line, cells: [] }) - 1 });
    };

    for (let i = 0; i < texts.length; i++) {
      const text = texts[i];
      const line = first + i;
      if (this.open) {
        this.open.text += `\n${text}`;
        if (this.open.text.length > LIMITS.lineLength) records.push(...this.end());
        else if (hasOddQuotes(text)) {
          defer(this.open.line, this.open.text);
          this.open = undefined;
        }
      } else if (!text.includes('"')) {
        if (!isBlank(text)) records.push({ line, cells: this.splitPlain(text) });
      } else if (!hasOddQuotes(text)) defer(line, text);
      else if (COMMENT.test(text)) records.push({ line, cells: this.splitPlain(text) });
      else {
        // The odd quote either opens a cell or stands for inches.
        const record = this.parseOne(line, this.tidy(text));
        if (record.damage === UNCLOSED) this.open = { line, text };
        else records.push(record);
      }
    }

    const together = this.parseAll(quoted.map(({ text }) => text));
    for (const [i, { line, text, place }] of quoted.entries()) {
      records[place] = together ? { line, cells: together[i] } : this.parseOne(line, text);
    }
    return records;
  }

  end(): TextRecord[] {
    const { open } = this;
    this.open = undefined;
    return open ? [{ line: open.line, cells: [], damage: UNCLOSED }] : [];
  }

  private splitPlain(text: string): string[] {
    const { separator } = this;
    if (separator === BLANKS) return text.trim().split(/[ \t]+/);
    // This loop is compiled, where `String.split` would call into the engine for every line.
    const cells: string[] = [];
    let start = 0;
    for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
      cells.push(text.slice(start, end));
      start = end + separator.length;
    }
    cells.push(text.slice(start));
    return cells;
  }

  /** Makes each run of blanks outside quotes a single space. */
  private tidy(text: string): string {
    return this.separator === BLANKS ? text.trim().replace(/("[^"]*")|[ \t]+/g, (_, cell) => cell ?? ' ') : text;
  }

  private parseAll(texts: readonly string[]): string[][] | undefined {
    if (texts.length === 0) return undefined;
    try {
      const records = parse(texts.join('\n'), this.options);
      return records.length === texts.length ? records : undefined;
    } catch {
      // They are parsed again one by one, to find the line at fault.
      return undefined;
    }
  }

  private parseOne(line: number, text: string): TextRecord {
    try {
      const records = parse(text, this.options);
      if (records.length === 1) return { line, cells: records[0] };
    } catch (error) {
      if ((error as CsvError).code === 'CSV_QUOTE_NOT_CLOSED') return { line, cells: [], damage: UNCLOSED };
    }
    return { line, cells: [], damage: 'its quotes do not pair up. A quote inside a quoted cell is written twice.' };
  }
}
