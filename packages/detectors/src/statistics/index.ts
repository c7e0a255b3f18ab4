export * from './chi-square.js';
export * from './per-degrees.js';
export * from './rank-suspects.js';
export * from './tested.js';
export * from './whitener.js';
