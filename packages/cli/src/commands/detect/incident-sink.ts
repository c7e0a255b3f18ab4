import { fanOut } from '@residua/core';
import { incidents } from '@residua/detectors';
import type { Table } from '@residua/io';
import { filter } from 'rxjs';
import type { Detection } from '../../detection/detection.js';
import { incidentText } from '../../detection/incident-text.js';
import type { JudgedRow, RowCounts, VerdictSink } from '../../detection/judge-table.js';
import { amount, percent } from '../../terminal/figures.js';
import { print } from '../../terminal/print.js';

function summary(found: number, { rows, judged, alarms }: RowCounts, falseAlarmRate: number | null): string {
  const unjudged = judged < rows ? ` ${amount(rows - judged, 'row')} could not be judged.` : '';
  if (found === 0) return `No incidents in ${amount(rows, 'row')}.${unjudged}\n`;
  const usual = falseAlarmRate === null ? '' : `; up to ${percent(falseAlarmRate)} is expected of a healthy plant`;
  return `${amount(found, 'incident')} in ${amount(rows, 'row')}. ${percent(alarms / rows)} of the rows alarmed${usual}.${unjudged}\n`;
}

/** Prints each incident when it ends, and then a summary. */
export function incidentSink(table: Table, { columns, falseAlarmRate }: Detection, gap?: number): VerdictSink {
  const frames = fanOut<JudgedRow>();
  const texts: string[] = [];
  let found = 0;
  frames.stream
    .pipe(
      incidents({ gap }),
      filter(incident => incident.status !== 'open'),
    )
    .subscribe(incident => {
      found++;
      texts.push(`${incidentText(incident, columns, table.timeline?.format)}\n`);
    });

  return {
    next: frames.next,
    flush: () => print(texts.splice(0).join('')),
    finish(counts) {
      frames.complete();
      return print(texts.join('') + summary(found, counts, falseAlarmRate));
    },
  };
}
