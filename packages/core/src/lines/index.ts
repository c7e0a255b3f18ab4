export * from './check-line.js';
export * from './line.js';
export * from './read-design.js';
