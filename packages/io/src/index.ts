export * from './messages/index.js';
export * from './mqtt/index.js';
export * from './nats/index.js';
export * from './tables/index.js';
