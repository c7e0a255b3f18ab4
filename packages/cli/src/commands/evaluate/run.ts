import { describe, ResiduaError } from '@residua/core';
import { Scorecard } from '@residua/detectors';
import { nameKey, openTable, readIntervals, type Table, type TableOptions } from '@residua/io';
import { map, pipe } from 'rxjs';
import { tableOptions } from '../../arguments/table-flags.js';
import type { Detection } from '../../detection/detection.js';
import { type JudgedRow, judgeTable, type VerdictSink } from '../../detection/judge-table.js';
import { loadDetection } from '../../detection/load-detection.js';
import { checkInputs } from '../../files/check-inputs.js';
import { openReport } from '../../report/open-report.js';
import { amount } from '../../terminal/figures.js';
import { warn } from '../../terminal/messages.js';
import { print } from '../../terminal/print.js';
import type { EvaluateFlags } from './declare.js';
import { scoresText } from './scores-text.js';
import { intervalTruth, LABEL_WORDS, labelTruth, type Truth } from './truth.js';

/** Makes the sinks that score a table against its truth. */
type Score = (table: Table, truth: Truth) => VerdictSink[];

async function scoreByLabel(
  path: string,
  detection: Detection,
  label: string,
  options: TableOptions,
  score: Score,
): Promise<void> {
  if (detection.columns.some(column => nameKey(column) === nameKey(label))) {
    const message = `The model watches ${describe(label)}, so it would see the answers. Fit it again with --ignore.`;
    throw new ResiduaError('INVALID_OPTION', message);
  }
  const columns = [...detection.columns, label];
  const table = await openTable(path, { ...options, columns, words: LABEL_WORDS, relativeTimes: true });
  // The label is taken off each row before the detection sees it.
  let attacked: boolean | null = null;
  const unlabelled = map(<Row extends { readonly y: readonly (number | null)[] }>(row: Row): Row => {
    attacked = labelTruth(row.y.at(-1) ?? Number.NaN);
    return { ...row, y: row.y.slice(0, -1) };
  });
  const graph = pipe(unlabelled, detection.graph) as Detection['graph'];
  await judgeTable(
    table,
    { ...detection, graph },
    score(table, () => attacked),
  );
}

async function scoreByIntervals(
  path: string,
  detection: Detection,
  list: string,
  options: TableOptions,
  score: Score,
): Promise<void> {
  const table = await openTable(path, { ...options, columns: detection.columns });
  try {
    const intervals = await readIntervals(list, {
      timeline: table.timeline,
      dateOrder: options.dateOrder,
      onWarning: warn,
    });
    const truth = intervalTruth(intervals, table);
    await judgeTable(table, detection, score(table, truth.of));
    truth.finish();
  } finally {
    table.close();
  }
}

export async function runEvaluate(model: string, files: readonly string[], flags: EvaluateFlags): Promise<void> {
  const { label, intervals } = flags;
  const source = label ?? intervals;
  if (source === undefined) {
    throw new ResiduaError(
      'INVALID_OPTION',
      'Say what really happened, with --label <column> or --intervals <attacks.csv>.',
    );
  }
  checkInputs([model, ...files, ...files.map(() => intervals)]);
  const detection = await loadDetection(model, flags.parts);
  const report = (await openReport(flags.report, [model, ...files, intervals, flags.parts]))?.tables(model, detection);
  const options = { ...tableOptions(flags), layout: detection.layout, onWarning: warn };

  const [ours, always] = [new Scorecard(), new Scorecard()];
  let unknown = 0;
  const count = (alarm: boolean, attacked: boolean | null): void => {
    if (attacked === null) unknown++;
    else {
      ours.add(alarm, attacked);
      always.add(true, attacked);
    }
  };
  const score: Score = (table, truth) => [
    { next: (row: JudgedRow) => count(row.alarm, truth(row)) },
    ...(report ? [report.sink(table, truth)] : []),
  ];
  for (const path of files) {
    await (label === undefined ? scoreByIntervals : scoreByLabel)(path, detection, source, options, score);
    ours.endRun();
    always.endRun();
  }

  const [scores, alwaysAlarming] = [ours.result(), always.result()];
  const lack = label === undefined ? 'no time' : 'a label that is missing or below 0';
  if (scores.frames === 0) throw new ResiduaError('TOO_FEW_ROWS', `No row can be scored: every one has ${lack}.`);
  if (unknown > 0) warn(`left out of the scores, for having ${lack}: ${amount(unknown, 'row')}.`);
  report?.finish(scores);
  await print(
    flags.format === 'json'
      ? `${JSON.stringify({ ...scores, alwaysAlarming })}\n`
      : scoresText(scores, alwaysAlarming, detection.interval),
  );
}
