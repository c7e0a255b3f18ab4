export * from './linear/index.js';
export * from './lines/index.js';
export * from './nonlinear/index.js';
export * from './pendulum/index.js';
export * from './tank/index.js';
