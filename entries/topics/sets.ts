export { type BoundedResidual, setMembership } from '@residua/detectors';
export {
  type InvariantSetOptions,
  invariantSet,
  type ModalInvariantSetOptions,
  modalInvariantSet,
  type ReductionOptions,
  type Strip,
  Zonotope,
  type ZonotopeLike,
} from '@residua/math';
export {
  designLqz,
  type FiniteLqzOptions,
  type LqzDesign,
  type LqzOptions,
  type LqzSchedule,
  type SetEstimated,
  type ZonotopicKalmanFilterOptions,
  zonotopicKalmanFilter,
} from '@residua/operators';
