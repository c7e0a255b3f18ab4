import { withPlace } from '@residua/core';
import { findColumns, someOf, sourceName } from '@residua/io';
import { fitMonitor, type MonitorModel } from '@residua/monitor';
import { tableOptions } from '../../arguments/table-flags.js';
import { checkInputs } from '../../files/check-inputs.js';
import { checkOutput } from '../../files/check-output.js';
import { writeAtomically } from '../../files/write-atomically.js';
import { warn } from '../../terminal/messages.js';
import { print } from '../../terminal/print.js';
import { progress } from '../../terminal/progress.js';
import { safeText } from '../../terminal/safe-text.js';
import type { FitFlags } from './declare.js';
import { fitSummary } from './fit-summary.js';
import { type Healthy, readHealthy } from './read-healthy.js';

function fit({ stretches, table }: Healthy, files: readonly string[], flags: FitFlags): MonitorModel {
  const { falseAlarmRate, threshold } = flags;
  const ignore = [...table.unread()].filter(([, why]) => why === 'ignored').map(([name]) => name);
  const watch = findColumns(flags.watch ?? [], table.columns, table.name).map(place => table.columns[place]);
  const bar = progress('Fitting');
  try {
    const onProgress = ({ fraction, stage }: { fraction: number; stage: string }): void => bar.update(fraction, stage);
    return fitMonitor(stretches, { falseAlarmRate, threshold, ignore, watch, onProgress });
  } catch (error) {
    throw withPlace(someOf(files.map(sourceName), 3), error);
  } finally {
    bar.done();
  }
}

export async function runFit(files: readonly string[], flags: FitFlags): Promise<void> {
  const { output, ignore } = flags;
  checkInputs(files);
  if (output !== '-') checkOutput(output, files);
  const healthy = await readHealthy(files, { ...tableOptions(flags), ignore, relativeTimes: true, onWarning: warn });
  const model = fit(healthy, files, flags);

  const json = `${JSON.stringify(model)}\n`;
  if (output !== '-') writeAtomically(output, json);
  for (const warning of model.warnings) warn(warning);
  const summary = fitSummary(model, healthy.table);
  if (output === '-') process.stderr.write(summary);
  await print(output === '-' ? `${safeText(json.trimEnd())}\n` : `${summary}Wrote ${safeText(output)}.\n`);
}
