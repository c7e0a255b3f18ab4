export * from './block-descent.js';
export * from './group-lasso.js';
export * from './groups.js';
