export { Scorecard, type Scores } from './scorecard.js';
export * from './scores.js';
