export * from './inverted-pendulum.js';
