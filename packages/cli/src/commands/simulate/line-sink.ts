import type { BuiltScenario, ScenarioFrame, Signal } from '@residua/scenarios';
import { csvCell } from '../../terminal/csv-cell.js';
import { print } from '../../terminal/print.js';
import { safeLines } from '../../terminal/safe-text.js';
import type { FrameSink } from './run-once.js';

function jsonLine({
  k,
  t,
  y,
  u,
  truth,
  estimate,
  command,
  watermark,
  score,
  alarm,
  suspects,
  verdicts,
}: ScenarioFrame): string {
  return `${safeLines(JSON.stringify({ k, t, y, u, truth, estimate, command, watermark, score, alarm, suspects, verdicts }))}\n`;
}

/** The log that the plant's historian would hold, and a label. `fit`, `detect` and `evaluate` read it. */
function csvLine({ signals }: BuiltScenario, { t, y, u, watermark, truth }: ScenarioFrame): string {
  const cells = (named: readonly Signal[], values: readonly number[]): (number | string)[] =>
    named.map(({ offset }, i) => (Number.isFinite(values[i]) ? values[i] + offset : ''));
  const values = [
    ...cells(signals.outputs, y),
    ...cells(signals.inputs, u),
    ...cells(signals.watermarks, (watermark ?? []) as number[]),
  ];
  return `${new Date(t).toISOString()},${values.join(',')},${Number(truth.attacked)}\n`;
}

/** Prints a line for every step. */
export function lineSink(built: BuiltScenario, format: 'ndjson' | 'csv'): FrameSink {
  const { outputs, inputs, watermarks } = built.signals;
  const names = [...outputs, ...inputs, ...watermarks].map(({ name }) => csvCell([name]));
  let text = format === 'csv' ? `time,${names.join(',')},attacked\n` : '';
  return {
    next(frame) {
      text += format === 'csv' ? csvLine(built, frame) : jsonLine(frame);
    },
    async flush() {
      await print(text);
      text = '';
    },
  };
}
