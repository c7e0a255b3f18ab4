export { nominalCovariances, solveLqg } from './coupled-riccati.js';
export { largestFactor } from './largest-factor.js';
export * from './second-moments.js';
export * from './solve-mlqg.js';
export {
  type GainMatrices,
  isCertain,
  type LoopCovariances,
  processSpread,
  residualSpread,
  scaleVariances,
  sensorSpread,
  type UncertainSystem,
  type WeightMatrices,
} from './uncertain-system.js';
