import type { Table } from '@residua/io';
import type { VerdictSink } from '../../detection/judge-table.js';
import { type PlacedVerdict, scoreText, verdictLine } from '../../detection/verdict-line.js';
import { csvCell } from '../../terminal/csv-cell.js';
import { print } from '../../terminal/print.js';

function csvLine({ row, time, score, alarm, suspects }: PlacedVerdict, columns: readonly string[]): string {
  const cell = csvCell(suspects.map(suspect => columns[suspect]));
  return `${row},${time ?? ''},${score === null ? '' : scoreText(score)},${alarm},${cell}\n`;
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
