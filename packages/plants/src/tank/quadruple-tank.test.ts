import fc from 'fast-check';
import { closedLoop, quadrupleTank } from 'residua';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/quadruple-tank.json' with { type: 'json' };
import { collect } from '../../../../test/support/collect.js';
import { runs } from '../../../../test/support/runs.js';

const holding = command => map(frame => ({ ...frame, command }));

test.each(['published', 'physical'])('the %s model is that of the reference', dynamics => {
  const { model } = quadrupleTank({ dynamics });
  for (const [name, rows] of Object.entries(reference[dynamics].model)) {
    expect(model[name], name).toEqual(rows.map(row => row.map(entry => expect.closeTo(entry, 9))));
  }
});

test('the nonlinear tank rests where each outflow equals its inflow', () => {
  const tank = quadrupleTank({ dynamics: 'nonlinear' });
  const flows = [0.7 * 3.33 + 0.4 * 3.35, 0.6 * 3.35 + 0.3 * 3.33, 0.4 * 3.35, 0.3 * 3.33].map(flow => 3 * flow);
  const levels = flows.map((flow, i) => (flow / reference.parameters.outlet[i]) ** 2 / (2 * 981));
  expect(tank.operatingPoint).toEqual({ state: levels.map(level => expect.closeTo(level, 9)), input: [3, 3] });
  expect(Math.hypot(...tank.advance([0, 0, 0, 0], [0, 0]))).toBeLessThan(1e-12);
});

test('the extra noise columns of the nonlinear model cover its linearisation error within a centimetre', () => {
  const tank = quadrupleTank({ dynamics: 'nonlinear' });
  const { A, B, E } = tank.model;
  const between = (min, max) => fc.oneof(fc.constantFrom(min, max), fc.double({ min, max, noNaN: true }));
  const points = [fc.tuple(...A.map(() => between(-1, 1))), fc.tuple(between(-3, 7), between(-3, 7))];
  const dot = (row, x) => row.reduce((sum, entry, i) => sum + entry * x[i], 0);
  fc.assert(
    fc.property(...points, (x, u) => {
      const next = tank.advance(x, u);
      fc.pre(next.every(level => Math.abs(level) <= 1));
      for (let i = 0; i < 4; i++) expect(Math.abs(next[i] - dot(A[i], x) - dot(B[i], u))).toBeLessThan(E[i][4 + i]);
    }),
    { numRuns: runs(300) },
  );
});

test('levels stay between the floor and the brim, and pumps within their range', () => {
  const tank = quadrupleTank({ dynamics: 'nonlinear', noise: 'corners' });
  const levels = command =>
    collect(closedLoop(tank, holding(command), { steps: 500 })).flatMap(({ truth }) =>
      truth.state.map((level, i) => level + tank.operatingPoint.state[i]),
    );
  expect(Math.min(...levels([-100, -100]))).toBe(0);
  expect(Math.max(...levels([100, 100]))).toBeCloseTo(20, 12);
  expect(levels([-100, 100])).toEqual(levels([tank.limits.min[0], tank.limits.max[1]]));
});

test('an unknown kind of tank is refused by name', () => {
  expect(() => quadrupleTank({ dynamics: 'linear' })).toThrow(/dynamics is "linear"/);
});
