import { closedLoop, designLqg, designMlqg, fixedGainFilter, invertedPendulum, stateFeedback } from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import reference from '../../../../test/reference/pendulum.json' with { type: 'json' };
import { collect, through } from '../../../../test/support/collect.js';
import { expectClose } from '../../../../test/support/matrices.js';

test('the model is the published one, whatever the true mass', () => {
  const { model, period } = invertedPendulum({ trueMass: 10, variance: 0.3 });
  const { A, B, C } = reference.model;
  expect(model).toMatchObject({ A, B, C, W: 2, V: 2 });
  expect(model.multiplicative).toEqual({
    A: [{ direction: reference.directions.A, variance: 0.3 }],
    C: [{ direction: reference.directions.C, variance: 0.3 }],
  });
  expect(period).toBe(100);
});

test.each([
  ['linear', 1],
  ['nonlinear', Math.sin(1)],
])('the %s plant moves with the true mass', (dynamics, pull) => {
  const plant = invertedPendulum({
    dynamics,
    trueMass: 10,
    variance: 1,
    trueVariance: 0,
    noiseVariance: 0,
    initial: [1, 2],
  });
  expectClose(through(plant, [{ command: [3] }])[0].truth.state, [1.2, 2 + pull + 0.3]);
});

test('with twice the modelled mass, MLQG holds the nonlinear pendulum upright and LQG lets it lean over', () => {
  const plant = invertedPendulum({
    dynamics: 'nonlinear',
    trueMass: 10,
    variance: 3,
    trueVariance: 0,
    noiseVariance: 1e-5,
  });
  const lean = (model, design) => {
    const loop = pipe(fixedGainFilter(model, design), stateFeedback(design.K));
    return Math.max(...collect(closedLoop(plant, loop, { steps: 2000 })).map(({ truth }) => Math.abs(truth.state[0])));
  };
  const nominal = { ...plant.model, multiplicative: {} };
  expect(lean(plant.model, designMlqg(plant.model, { Q: 1, R: 1 }))).toBeLessThan(0.3);
  expect(lean(nominal, designLqg(nominal, { Q: 1, R: 1 }))).toBeGreaterThan(1);
});

test('a negative variance is refused by name', () => {
  expect(() => invertedPendulum({ trueVariance: -1 })).toThrow(/trueVariance is -1/);
});
