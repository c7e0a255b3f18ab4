import type { Table } from '@residua/io';
import type { VerdictSink } from '../../detection/judge-table.js';
import { type PlacedVerdict, verdictLine } from '../../detection/verdict-line.js';
import { print } from '../../terminal/print.js';
import { safeText } from '../../terminal/safe-text.js';

/** A spreadsheet would run `=1+1`. The apostrophe makes it text, also where the sheet splits cells at another mark. */
const inert = (name: string): string => safeText(name).replace(/(^|[,;])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");

function csvLine({ row, time, score, alarm, suspects }: PlacedVerdict, columns: readonly string[]): string {
  const names = suspects.map(suspect => inert(columns[suspect])).join('|');
  const cell = /[",;]/.test(names) ? `"${names.replaceAll('"', '""')}"` : names;
  return `${row},${time ?? ''},${score ?? ''},${alarm},${cell}\n`;
}

const FORMATS = {
  ndjson: { heading: '', line: verdictLine },
  csv: { heading: 'row,time,score,alarm,suspects\n', line: csvLine },
};

/** Prints a line for every row. */
export function lineSink({ timeline, columns }: Table, format: keyof typeof FORMATS): VerdictSink {
  const { heading, line } = FORMATS[format];
  let text = heading;

  return {
    next({ row, t, score, alarm, suspects }) {
      text += line({ row, time: timeline && t !== null ? timeline.format(t) : null, score, alarm, suspects }, columns);
    },
    async flush() {
      await print(text);
      text = '';
    },
  };
}
