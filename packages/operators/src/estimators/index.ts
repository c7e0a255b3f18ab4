export type { InitialBelief } from './initial-belief.js';
export * from './kalman-filter.js';
