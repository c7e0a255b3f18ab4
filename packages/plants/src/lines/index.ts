export * from './production-line.js';
export type { StageAttack } from './stage-attack.js';
export * from './three-stage-line.js';
