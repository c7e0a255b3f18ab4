export { absoluteSum, addMultiple, covariationOf, type Generators, withBox } from './generators.js';
export type { Strip } from './intersect-strip.js';
export * from './invariant-set.js';
export * from './modal-invariant-set.js';
export * from './reduce.js';
export { roundCoordinates } from './round-coordinates.js';
export * from './rounding.js';
export * from './zonotope.js';
