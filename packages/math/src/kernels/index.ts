export * from './flat-matrix.js';
export * from './ldl.js';
export * from './ud-factor.js';
