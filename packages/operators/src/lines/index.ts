export * from './design-line.js';
export * from './join-parts.js';
export type { JoinedPart } from './parts-in-flight.js';
export type { StageReading } from './stage-reading.js';
