export { type Attack, type AttacksOptions, attacks } from './arbitraries/attacks.js';
export { type CovariancesOptions, covariances } from './arbitraries/covariances.js';
export {
  type DeliveryFault,
  type DeliveryFaultsOptions,
  deliver,
  deliveryFaults,
} from './arbitraries/delivery-faults.js';
export type { Stability, System } from './arbitraries/dynamics.js';
export {
  type BoundedModel,
  boundedModels,
  type GaussianModel,
  gaussianModels,
  type ModelsOptions,
} from './arbitraries/models.js';
export { type MultiplicativeModel, multiplicativeModels } from './arbitraries/multiplicative-models.js';
export { type PlainLine, type ProductionLinesOptions, productionLines } from './arbitraries/production-lines.js';
export {
  type InputSequencesOptions,
  inputSequences,
  type NoiseSequencesOptions,
  noiseSequences,
} from './arbitraries/sequences.js';
export type { Size } from './arbitraries/size.js';
export { type SystemSizes, type SystemsOptions, systems } from './arbitraries/systems.js';
export { type ZonotopesOptions, zonotopes } from './arbitraries/zonotopes.js';
export { type FromFilterOptions, fromFilter, type PlainFields, type PlainFilter } from './from-filter.js';
export type { CoordinatesCase, UnitsCase } from './properties/change-of-basis.js';
export type { EstimatorOutput } from './properties/claims.js';
export type { SetEstimatorOutput } from './properties/containment.js';
export {
  type DetectorProperties,
  type DetectorPropertiesOptions,
  detectorProperties,
  setDetectorProperties,
} from './properties/detector-properties.js';
export {
  type EstimatorProperties,
  type EstimatorPropertiesOptions,
  estimatorProperties,
} from './properties/estimator-properties.js';
export { type DetectorOutput, type FalseAlarmOptions, falseAlarmProperties } from './properties/false-alarms.js';
export { type OperatorProperties, operatorProperties } from './properties/operator-properties.js';
export { type SetEstimatorProperties, setEstimatorProperties } from './properties/set-estimator-properties.js';
export type { BoundedFactory, GaussianFactory, SuiteOptions } from './properties/suite.js';
export { assertAll } from './running/assert-all.js';
export type { OperatorUnderTest } from './running/operator-under-test.js';
export type { Failure, Outcome, Property, RunOptions } from './running/property.js';
export { boundedTrials } from './trials/bounded-trials.js';
export { gaussianTrials } from './trials/gaussian-trials.js';
export { trialFrames } from './trials/simulation.js';
export type { BoundedTrial, GaussianTrial, TrialStep, TrialsOptions } from './trials/trial.js';
