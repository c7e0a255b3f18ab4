export * from './identify-model.js';
