export * from './extended-kalman-filter.js';
export type { NonlinearFilterOptions, NonlinearModel } from './nonlinear-model.js';
export * from './unscented-kalman-filter.js';
