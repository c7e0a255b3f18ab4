export * from './build/build-scenario.js';
export * from './build/scenario-detector.js';
export type { Signal, Signals } from './build/signals.js';
export * from './build/simulate.js';
export type { ScenarioRow } from './build/to-steps.js';
export * from './built-in/index.js';
export * from './format/read-scenario.js';
export type * from './format/scenario.js';
export * from './format/with-parameters.js';
export type {
  BuiltPart,
  DesignFigures,
  PartContext,
  PartDefinition,
  PartOperator,
  PartPlant,
  ScenarioParts,
} from './parts/part.js';
export type { ExperimentMaker } from './studies/cells.js';
export type { ConfidenceInterval } from './studies/confidence.js';
export { type Experiment, runExperiment } from './studies/experiment.js';
export { type Job, type JobResult, type Lane, localLane } from './studies/jobs.js';
export * from './studies/plan-study.js';
export * from './studies/study.js';
export type { DetectorOutcome, StudyCell } from './studies/summarise.js';
export { TOGETHER, verdictNames } from './studies/verdict-names.js';
