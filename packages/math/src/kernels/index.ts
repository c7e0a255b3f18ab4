export * from './flat-matrix.js';
export * from './generator-list.js';
export * from './ldl.js';
export * from './ud-add.js';
export * from './ud-factor.js';
export * from './add-congruence.js';
export * from './cholesky.js';
export * from './gram.js';
