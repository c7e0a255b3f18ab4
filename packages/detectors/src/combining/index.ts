export * from './in-parallel.js';
export * from './persist.js';
export * from './vote.js';
