export * from './cusum-limit.js';
export * from './mewma-limit.js';
