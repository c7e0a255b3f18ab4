export * from './drops.js';
export * from './run-plant.js';
