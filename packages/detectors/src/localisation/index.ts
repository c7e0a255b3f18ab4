export * from './bias-signatures.js';
export * from './glhad.js';
export * from './in-stage-t2.js';
export * from './localise.js';
export type { EstimatedBias, Localised } from './localised.js';
export type { SignatureGroup } from './signature-groups.js';
export * from './stage-likelihood.js';
