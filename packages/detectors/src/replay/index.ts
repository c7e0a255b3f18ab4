export type { EchoOptions } from './command-echo.js';
export * from './replay-detector.js';
export * from './zonotopic-replay-detector.js';
