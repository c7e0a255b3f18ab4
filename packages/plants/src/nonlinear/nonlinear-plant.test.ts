import { closedLoop, discretise, linearise, linearPlant, nonlinearPlant, trim } from 'residua';
import { identity, map } from 'rxjs';
import { expect, test } from 'vitest';
import { collect } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const near = (value, digits) =>
  Array.isArray(value) ? value.map(v => near(v, digits)) : expect.closeTo(value, digits);
const swing = {
  derivative: ([angle, speed], [torque]) => [speed, torque - 9.81 * Math.sin(angle) - 0.2 * speed],
  output: ([angle]) => [Math.sin(angle)],
};
const funnel = { derivative: ([level], [inflow]) => [inflow - Math.sqrt(level)], output: x => x };

testOperatorContract(
  'nonlinearPlant',
  () => nonlinearPlant({ ...swing, W: 0.01, V: 0.01 }, { operatingPoint: { state: [0, 0], input: [0] } }),
  [{}, { command: [1] }, { command: [-1] }, { command: [0], truth: { commandError: [2] } }],
);

test('logistic growth follows its closed form, with an error of fourth order in the step', () => {
  const logistic = { derivative: ([x]) => [x * (1 - x)], output: x => x };
  const error = substeps => {
    const plant = nonlinearPlant(logistic, { operatingPoint: { state: [0.1] }, period: 500, substeps });
    const last = collect(closedLoop(plant, identity, { steps: 6 })).at(-1);
    return Math.abs(last.y[0] - 1 / (1 + 9 * Math.exp(-3)));
  };
  expect(error(10)).toBeLessThan(1e-7);
  expect(Math.log2(error(5) / error(10))).toBeCloseTo(4, 0);
});

test('a linear equation gives the frames of the linear plant, noise and command attack included', () => {
  const system = { derivative: ([x], [u]) => [2 * u - x], output: ([x]) => [3 * x], E: 0.1, F: 0.2 };
  const plant = nonlinearPlant(system, { operatingPoint: { state: [4], input: [2] }, deviations: true, substeps: 100 });
  const drive = map(frame => ({ ...frame, command: [Math.sin(frame.k)], truth: { commandError: [0.3] } }));
  const readings = source => collect(closedLoop(source, drive, { seed: 3, steps: 20 })).map(frame => frame.y);
  const exact = { A: Math.exp(-1), B: 2 * (1 - Math.exp(-1)), C: 3, E: 0.1, F: 0.2 };
  expect(readings(plant)).toEqual(near(readings(linearPlant(exact)), 8));
});

test('linearise gives the sampled Jacobians', () => {
  const A = [
    [0, 1],
    [-9.81 * Math.cos(0.5), -0.2],
  ];
  const exact = discretise({ A, B: [[0], [1]] }, 0.05);
  expect(linearise(swing, { state: [0.5, 0], input: [4.7], period: 50 })).toEqual({
    A: near(exact.A, 9),
    B: near(exact.B, 9),
    C: near([[Math.cos(0.5), 0]], 9),
  });
});

test('trim finds the state for an input, or the input for a held state', () => {
  expect(trim(funnel, { state: [400], input: [2] })).toEqual({ state: near([4], 9), input: [2] });
  expect(trim(swing, { state: [0.5, 1], input: [0], hold: [0] })).toEqual({
    state: [0.5, expect.closeTo(0, 9)],
    input: near([9.81 * Math.sin(0.5)], 9),
  });
  expect(() => trim(swing, { state: [0.5, 0], input: [20] })).toThrow(/no equilibrium/);
});

test('an equation that answers wrongly is refused with the cause', () => {
  const operatingPoint = { state: [1], input: [-1] };
  expect(() => nonlinearPlant({ ...funnel, derivative: () => [1, 2] }, { operatingPoint })).toThrow(/list of 1 number/);
  expect(() => nonlinearPlant(funnel, { operatingPoint: { state: [1] } })).toThrow(/derivative\[0\] is NaN/);
  expect(() => nonlinearPlant({ ...funnel, bounds: { min: [0, 0] } }, { operatingPoint })).toThrow(/bounds.min has 2/);
  const emptied = system => collect(closedLoop(nonlinearPlant(system, { operatingPoint }), identity, { steps: 5 }));
  expect(() => emptied(funnel)).toThrow(/nonlinearPlant, step 0: derivative\[0\] is NaN at the state/);
  expect(emptied({ ...funnel, bounds: { min: [0] } }).at(-1).y).toEqual([0]);
});
