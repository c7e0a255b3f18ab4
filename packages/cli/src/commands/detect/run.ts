import { ResiduaError } from '@residua/core';
import { openTable } from '@residua/io';
import { tableOptions } from '../../arguments/table-flags.js';
import { judgeTable, type VerdictSink } from '../../detection/judge-table.js';
import { loadDetection } from '../../detection/load-detection.js';
import { checkInputs } from '../../files/check-inputs.js';
import { openReport } from '../../report/open-report.js';
import { EXIT } from '../../terminal/exit-status.js';
import { warn } from '../../terminal/messages.js';
import type { DetectFlags } from './declare.js';
import { incidentSink } from './incident-sink.js';
import { lineSink } from './line-sink.js';

/** Sets the status at the first alarm, so that it stands even if the reader of the output leaves early. */
const failOnAlarm: VerdictSink = {
  next({ alarm }) {
    if (alarm) process.exitCode = EXIT.alarm;
  },
  finish({ judged }) {
    if (judged === 0)
      throw new ResiduaError('TOO_FEW_ROWS', '--fail-on-alarm cannot pass a table with no row to judge.');
  },
};

export async function runDetect(model: string, data: string, flags: DetectFlags): Promise<void> {
  checkInputs([model, data]);
  const detection = await loadDetection(model, flags.parts);
  const report = (await openReport(flags.report, [model, data, flags.parts]))?.tables(model, detection, flags.gap);
  const { columns, layout } = detection;
  const table = await openTable(data, {
    ...tableOptions(flags),
    columns,
    layout,
    relativeTimes: true,
    onWarning: warn,
  });
  try {
    const sinks = [flags.format === 'text' ? incidentSink(table, detection, flags.gap) : lineSink(table, flags.format)];
    if (flags.failOnAlarm) sinks.push(failOnAlarm);
    if (report) sinks.push(report.sink(table));
    await judgeTable(table, detection, sinks);
    report?.finish();
    const date = table.timeline?.unsettledDate;
    if (date)
      warn(
        `${table.name}: ${date} may have the day or the month first, and is shown as written. --date-order settles it.`,
      );
  } finally {
    table.close();
  }
}
