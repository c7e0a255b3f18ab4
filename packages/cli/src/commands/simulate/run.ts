import { buildScenario, withParameters } from '@residua/scenarios';
import { openReport } from '../../report/open-report.js';
import { loadParts } from '../../scenarios/load-parts.js';
import { loadScenario } from '../../scenarios/load-scenario.js';
import { print } from '../../terminal/print.js';
import type { SimulateFlags } from './declare.js';
import { lineSink } from './line-sink.js';
import { runOnce } from './run-once.js';
import { runStudy } from './run-study.js';
import { studyOutput } from './study-output.js';
import { summarySink } from './summary-sink.js';

export async function runSimulate(source: string, flags: SimulateFlags): Promise<void> {
  const scenario = withParameters(await loadScenario(source), flags.set ?? {});
  const { format, runs, study, sweep, falseAlarmRate } = flags;
  const report = await openReport(flags.report, [source, flags.parts]);
  if ([runs, study, sweep, falseAlarmRate].some(flag => flag !== undefined)) {
    const result = await runStudy(scenario, flags);
    report?.study(scenario, result);
    return print(studyOutput(scenario, result, format));
  }

  const built = buildScenario(scenario, { parts: await loadParts(flags.parts) });
  const seed = flags.seed ?? built.seed;
  const sinks = [
    format === 'text' || format === 'json' ? summarySink(scenario, built, seed, format) : lineSink(built, format),
  ];
  if (report) sinks.push(report.simulation(scenario, built, seed));
  await runOnce(built, seed, sinks);
}
