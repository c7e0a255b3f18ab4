export type { InputLimits } from './input-limits.js';
export * from './set-point.js';
export * from './state-feedback.js';
