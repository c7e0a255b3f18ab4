export * from './combining/index.js';
export * from './incidents/index.js';
export * from './localisation/index.js';
export * from './moments/index.js';
export * from './replay/index.js';
export * from './scores/index.js';
export * from './sets/index.js';
export * from './statistics/index.js';
