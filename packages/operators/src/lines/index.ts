export * from './design-line.js';
