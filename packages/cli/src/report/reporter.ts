import type { BuiltScenario, Scenario, StudyResult } from '@residua/scenarios';
import type { FrameSink } from '../commands/simulate/run-once.js';
import type { Detection } from '../detection/detection.js';
import { simulationReport } from './runs/simulation-report.js';
import { TableReport } from './runs/table-report.js';
import { studyReport } from './studies/study-report.js';
import { reportWriter } from './write-report.js';

/** The three kinds of report, each bound for one file. */
export interface Reporter {
  tables(model: string, detection: Detection, gap?: number): TableReport;
  simulation(scenario: Scenario, built: BuiltScenario, seed: number): FrameSink;
  study(scenario: Scenario, result: StudyResult): void;
}

export function reporter(path: string, inputs: readonly (string | undefined)[]): Reporter {
  const write = reportWriter(path, inputs);
  return {
    tables: (model, detection, gap) => new TableReport(model, detection, gap, write),
    simulation: (scenario, built, seed) => simulationReport(scenario, built, seed, write),
    study: (scenario, result) => write(studyReport(scenario, result)),
  };
}
