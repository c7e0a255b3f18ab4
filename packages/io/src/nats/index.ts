export type { NatsConnectionOptions } from './connect-nats.js';
export * from './from-nats.js';
export type { PartitionStatus, WorkerStatus } from './holdings.js';
export type { StreamOptions } from './layout.js';
export type { NatsMessage } from './nats-message.js';
export * from './run-worker.js';
export * from './to-nats.js';
