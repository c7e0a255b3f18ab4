export type { Line, LineDesign, LineEntry, LineStage } from '@residua/core';
export {
  type BiasSignatures,
  biasSignatures,
  type EstimatedBias,
  type Glhad,
  type GlhadOptions,
  glhad,
  inStageT2,
  type Localised,
  type LocaliseOptions,
  type Localiser,
  localise,
  type SignatureGroup,
  type StageLikelihoodOptions,
  stageLikelihood,
} from '@residua/detectors';
export { type GroupLassoProblem, type GroupLassoSolution, groupLasso } from '@residua/math';
export { designLine, type JoinedPart, type JoinPartsOptions, joinParts, type StageReading } from '@residua/operators';
export {
  type ProductionLine,
  type ProductionLineOptions,
  productionLine,
  type SimulatedPart,
  type StageAttack,
  threeStageLine,
} from '@residua/plants';
