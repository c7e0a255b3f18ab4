export * from './moment-detector.js';
export * from './residual-moments.js';
