export * from './moment-accumulator.js';
export { addSample, emptySums, estimateFrom, type MomentEstimate, type MomentSums } from './moment-sums.js';
export * from './moment-threshold.js';
export * from './sample-margin.js';
