import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { NoiseFollower } from './follow-noise.js';
import { Weighting } from './weighting.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const three = arbitrary => fc.array(arbitrary, { minLength: 3, maxLength: 3 });

function calmed(S, drifting, variances, residual) {
  const r = Float64Array.from(residual);
  const follower = new NoiseFollower(drifting.map(drifts => ({ drift: drifts ? 1 : null })));
  follower.calm(Float64Array.from(variances), r, new Float64Array(r.length), new Weighting({ covariance: S }));
  return [...r];
}

test('independent channels are each scaled by their own noise, from 1 up to 2.5 times the healthy size', () => {
  fc.assert(
    fc.property(three(fc.boolean()), three(between(0.1, 18)), three(between(-9, 9)), (drifting, variances, r) => {
      const S = [0.01, 1, 50].map((variance, i) => r.map((_, j) => (i === j ? variance : 0)));
      for (const [i, entry] of calmed(S, drifting, variances, r).entries()) {
        const growth = drifting[i] ? Math.min(Math.max(Math.sqrt(variances[i]), 1), 2.5) : 1;
        expect(entry).toBeCloseTo(r[i] / growth, 10);
      }
    }),
    runs(200),
  );
});

test('channels that agree to within their own noise still do afterwards, however closely they are tied', () => {
  fc.assert(
    fc.property(
      between(-4, 0),
      three(fc.boolean()),
      three(between(0.1, 18)),
      between(-3, 3),
      (exponent, drifting, variances, common) => {
        const own = 10 ** exponent;
        const S = drifting.map((_, i) => drifting.map((_, j) => 1 + (i === j ? own ** 2 : 0)));
        const r = calmed(S, drifting, variances, [common, common, common]);
        expect(Math.max(...r) - Math.min(...r)).toBeLessThan(3 * own);
      },
    ),
    runs(200),
  );
});
