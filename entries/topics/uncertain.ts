export {
  type MomentDetectorOptions,
  momentDetector,
  type ResidualMomentsOptions,
  residualMoments,
} from '@residua/detectors';
export {
  MomentAccumulator,
  type MomentEstimate,
  type Moments,
  type MomentThresholdOptions,
  momentThreshold,
  worstCaseRate,
} from '@residua/math';
export {
  analyseMeanSquare,
  type CompensatorGains,
  type DifferentiableModel,
  designLqg,
  designMlqg,
  extendedKalmanFilter,
  type FixedGainFilterOptions,
  fixedGainFilter,
  type LqgDesign,
  type LqgWeights,
  type MeanSquareAnalysis,
  type NonlinearFilterOptions,
  type NonlinearModel,
  type SteadyLoop,
  type UnscentedKalmanFilterOptions,
  unscentedKalmanFilter,
  varianceMargin,
} from '@residua/operators';
export {
  type InvertedPendulumOptions,
  invertedPendulum,
  type NoiseLaw,
  type NoiseLaws,
  type NoiseSampler,
} from '@residua/plants';
