export * from './design-lqz.js';
export type { FiniteLqzOptions, LqzSchedule } from './finite-lqz.js';
export * from './zonotopic-kalman-filter.js';
