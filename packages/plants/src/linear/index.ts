export { type LinearPlantOptions, linearPlant, type ModelledPlant } from './linear-plant.js';
export type { NoiseLaw, NoiseSampler } from './noise-laws.js';
export type { NoiseLaws } from './plant-noise.js';
