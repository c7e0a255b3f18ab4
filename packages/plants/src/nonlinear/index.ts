export * from './linearise.js';
export * from './nonlinear-plant.js';
export type { NonlinearSystem, OperatingPoint } from './nonlinear-system.js';
export * from './trim.js';
