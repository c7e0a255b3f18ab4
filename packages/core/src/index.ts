export {
  checkOptions,
  count,
  describe,
  type ErrorCode,
  hashText,
  nearestName,
  ResiduaError,
  requireBetween,
  requireBoolean,
  requireFinite,
  requireFunction,
  requireInteger,
  requireNonNegative,
  requireOneOf,
  requirePositive,
  requireProbability,
  withPlace,
} from '@residua/math';
export { fanOut } from './blocks/fan-out.js';
export * from './blocks/forward.js';
export { type Draft, liftInPlace, markUnseen } from './blocks/in-place.js';
export * from './blocks/lift.js';
export { claimState } from './blocks/scope.js';
export type { BlockContext, Stateful } from './blocks/stateful.js';
export { type Transducer, transduce } from './blocks/transduce.js';
export { type Checkpoint, readCheckpoint, type SavedBlock } from './checkpoints/checkpoint.js';
export { type CheckpointOptions, checkpointed } from './checkpoints/checkpointed.js';
export { fingerprint } from './checkpoints/fingerprint.js';
export * from './checkpoints/plain-data.js';
export * from './checkpoints/run-graph.js';
export * from './clocks/clock.js';
export * from './clocks/simulated-clock.js';
export * from './clocks/wall-clock.js';
export * from './frames/fields.js';
export * from './frames/judge.js';
export * from './frames/read-frame.js';
export * from './frames/to-frames.js';
export * from './lines/index.js';
export * from './loop/closed-loop.js';
export * from './loop/plant.js';
export * from './models/check-model.js';
export * from './models/check-schema.js';
export * from './models/model.js';
export * from './streams/index.js';
