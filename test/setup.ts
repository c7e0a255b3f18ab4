import * as core from '@residua/core';
import * as math from '@residua/math';
import fc from 'fast-check';
import { deep, runs } from './support/runs.js';

fc.configureGlobal(deep ? { numRuns: runs(100) } : { numRuns: runs(100), seed: 1 });

// The runner reads each import through a getter for every index that it passes, which hot loops pay on every call.
for (const library of [math, core]) {
  for (const [name, value] of Object.entries(library)) Object.defineProperty(library, name, { value });
}
