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
  designLqg,
  designMlqg,
  type LqgDesign,
  type LqgWeights,
  type MeanSquareAnalysis,
  type SteadyLoop,
  varianceMargin,
} from '@residua/operators';
export type { NoiseLaw, NoiseLaws, NoiseSampler } from '@residua/plants';
