export * from './linear-plant.js';
