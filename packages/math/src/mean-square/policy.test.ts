import { checkModel } from '@residua/core';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { multiplicativeModels } from 'residua/testing';
import { test } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.js';
import { runs } from '../../../../test/support/runs.js';
import { toSystem } from '../../../operators/src/lqg/check-loop.js';
import { solveLqg, withDual } from './coupled-riccati.js';
import { costSlope, evaluate } from './policy.js';
import { noiseGain } from './second-moments.js';

test('the slope of the cost is that of central differences, away from the best gains too', () => {
  fc.assert(
    fc.property(multiplicativeModels(), model => {
      const system = toSystem(checkModel(model));
      const weights = { Q: Matrix.eye(system.A.rows), R: Matrix.eye(system.B.columns) };
      const [pair, lqg] = [withDual(system, weights), solveLqg(system, weights)];
      const gains = { K: lqg.K.mul(0.7), L: lqg.L.mul(0.5) };
      const policy = evaluate(pair, gains);
      fc.pre(policy !== undefined && noiseGain(system, gains) < 0.9);
      for (const [name, slope] of Object.entries(costSlope(pair, policy))) {
        const costAt = step => evaluate(pair, { ...gains, [name]: Matrix.add(gains[name], step) }).cost;
        expectClose(slope.sum() / policy.cost, (costAt(1e-6) - costAt(-1e-6)) / 2e-6 / policy.cost, 1e-5);
      }
    }),
    { numRuns: runs(15) },
  );
});
