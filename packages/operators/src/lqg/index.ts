export { analyseMeanSquare, type MeanSquareAnalysis, type SteadyLoop } from './analyse-mean-square.js';
export type { CompensatorGains, LqgWeights } from './check-loop.js';
export { designLqg, type LqgDesign } from './design-lqg.js';
export * from './design-mlqg.js';
export * from './fixed-gain-filter.js';
export * from './variance-margin.js';
