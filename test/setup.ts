import fc from 'fast-check';
import { deep, runs } from './support/runs.js';

fc.configureGlobal(deep ? { numRuns: runs(100) } : { numRuns: runs(100), seed: 1 });
