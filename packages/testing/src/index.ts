export { type CovariancesOptions, covariances } from './arbitraries/covariances.js';
export type { Stability, System } from './arbitraries/dynamics.js';
export {
  type BoundedModel,
  boundedModels,
  type GaussianModel,
  gaussianModels,
  type ModelsOptions,
} from './arbitraries/models.js';
export { type MultiplicativeModel, multiplicativeModels } from './arbitraries/multiplicative-models.js';
export type { Size } from './arbitraries/size.js';
export { type SystemSizes, type SystemsOptions, systems } from './arbitraries/systems.js';
