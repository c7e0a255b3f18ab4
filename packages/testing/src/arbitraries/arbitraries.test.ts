import { checkModel } from '@residua/core';
import { fromRows, spectralRadius, symmetricEigen } from '@residua/math';
import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import * as residua from 'residua';
import * as kit from 'residua/testing';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { runs } from '../../../../test/support/runs.js';

const holds = (arbitrary, check, numRuns = 50) =>
  fc.assert(
    fc.property(arbitrary, value => void check(value)),
    { numRuns: runs(numRuns) },
  );
const smallest = (arbitrary, fails = _ => true) =>
  fc.check(fc.property(arbitrary, value => !fails(value))).counterexample[0];
const share = (values, counts) => values.filter(counts).length / values.length;
const rank = rows => (rows[0].length === 0 ? 0 : new SingularValueDecomposition(rows, { autoTranspose: true }).rank);

/** Each drawn value, and the values met on a random way down from it. */
const withShrinks = arbitrary =>
  fc.tuple(fc.noShrink(fc.integer()), fc.noShrink(fc.nat())).map(([seed, salt]) => {
    const met = [];
    const coin = new residua.Random(salt);
    const fails = value => met.push(value) === 1 || (met.length < 40 && coin.integer(4) === 0);
    fc.check(
      fc.property(arbitrary, value => !fails(value)),
      { seed, numRuns: 1 },
    );
    return met;
  });
const holdsDown = (arbitrary, check) => holds(withShrinks(arbitrary), values => values.forEach(check), 4);

test('covariances are exactly symmetric and well conditioned, shrunk or not', () =>
  holdsDown(kit.covariances({ size: { min: 2, max: 6 } }), M => {
    const { values } = symmetricEigen(fromRows(M));
    expect(new Matrix(M).isSymmetric()).toBe(true);
    expect(M.length).toBeGreaterThanOrEqual(2);
    expect(values[0] * 1000).toBeGreaterThan(values.at(-1));
  }));

test('singular covariances come in every rank', () => {
  const ranks = fc.sample(kit.covariances({ size: 3, singular: true }), 300).map(rank);
  expect(new Set(ranks)).toEqual(new Set([0, 1, 2, 3]));
});

test('stable systems decay, shrunk or not', () =>
  holdsDown(kit.systems(), ({ A }) => expect(spectralRadius(fromRows(A))).toBeLessThanOrEqual(0.95)));

test('unstable systems are detectable and stabilisable, shrunk or not', () =>
  holdsDown(kit.systems({ stability: 'unstable' }), ({ A, B, C }) => {
    expect(spectralRadius(fromRows(A))).toBeGreaterThanOrEqual(1);
    expect([residua.isDetectable(A, C), residua.isStabilisable(A, B)]).toEqual([true, true]);
  }));

test('every Gaussian model has a steady filter, shrunk or not', () =>
  holdsDown(kit.gaussianModels({ stability: 'any', singular: true, inputs: { min: 0 } }), model =>
    expect(() => residua.kalmanFilter(model, { steady: true })).not.toThrow(),
  ));

test('every bounded model has an LQZ design, shrunk or not', () =>
  holdsDown(kit.boundedModels({ stability: 'any' }), model =>
    expect(residua.designLqz(model, { Q: 1, R: 1 }).cost).toBeGreaterThan(0),
  ));

test('multiplicative models are mean-square stable in open loop, shrunk or not', () =>
  holdsDown(kit.multiplicativeModels({ states: { max: 3 } }), model => {
    const { A, multiplicative } = checkModel(model);
    const map = multiplicative.A.reduce(
      (sum, { direction, variance }) => sum.add(direction.kroneckerProduct(direction).mul(variance)),
      A.kroneckerProduct(A),
    );
    expect(spectralRadius(map)).toBeLessThan(1);
  }));

test('every production line can be designed, shrunk or not', () =>
  holdsDown(kit.productionLines({ inputs: { min: 0 } }), line =>
    expect(residua.designLine(line).sensors).toHaveLength(line.stages.length + 1),
  ));

test('every trial gives finite frames of its own sizes, shrunk or not', () =>
  holdsDown(fc.oneof(kit.gaussianTrials(), kit.boundedTrials({ steps: { min: 2 } })), trial => {
    for (const { u, truth } of kit.trialFrames(trial)) {
      const { A, B, C } = trial.model;
      expect([truth.state.length, u.length, truth.y.length]).toEqual([A.length, B[0].length, C.length]);
      expect([...truth.state, ...u, ...truth.y].every(Number.isFinite)).toBe(true);
    }
  }));

test('models can be drawn at the largest size that is allowed', () => {
  for (const models of [kit.gaussianModels, kit.boundedModels, kit.multiplicativeModels]) {
    expect(fc.sample(models({ states: 32, outputs: 32 }), 1)[0].A).toHaveLength(32);
  }
});

test('zonotopes include points, flat sets and full ones', () => {
  const sets = fc.sample(kit.zonotopes({ dimension: 3 }), 400);
  expect(share(sets, set => set.columns === 0)).toBeGreaterThan(0.03);
  expect(share(sets, set => set.columns >= 3 && rank(set.generators) < 3)).toBeGreaterThan(0.05);
  expect(share(sets, set => rank(set.generators) === 3)).toBeGreaterThan(0.2);
});

test('sequences keep within their bound, and are mostly at it', () => {
  const entries = fc.sample(kit.inputSequences({ width: 2, bound: 3 }), 300).flat(2);
  expect(Math.max(...entries.map(Math.abs))).toBe(3);
  expect(share(entries, entry => Math.abs(entry) === 3)).toBeGreaterThan(0.6);
});

test('values shrink to few states, few steps and round numbers', () => {
  expect(smallest(kit.gaussianModels())).toEqual({ A: [[0]], B: [[1]], C: [[1]], W: [[1]], V: [[1]] });
  expect(smallest(kit.covariances(), M => M.length > 1)).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(smallest(kit.zonotopes())).toMatchObject({ center: [0], generators: [[]] });
  expect(smallest(kit.noiseSequences({ width: 2 }), steps => steps.length > 1)).toEqual([
    [0, 0],
    [0, 0],
  ]);
  expect(smallest(kit.productionLines()).stages).toMatchObject([{ A: [[0]], W: [[1]], reference: [0] }]);
  expect(smallest(kit.attacks({ outputs: 1, steps: 50 }))).toEqual({
    attacker: 'biasAttack',
    options: { from: 2, to: 3, channels: [0], bias: 1 },
  });
});

test('every attack is accepted by its attacker, and is on for just its window', () =>
  holds(kit.attacks({ outputs: 2, steps: 12 }), ({ attacker, options }) => {
    const frames = Array.from({ length: 12 }, (_, k) => ({ k, y: [k + 1, -k - 1] }));
    const attacked = through(Reflect.get(residua, attacker)(options), frames).map(({ truth }) => truth.attacked);
    expect(attacked).toEqual(frames.map(({ k }) => k >= options.from && k < options.to));
  }));

test('a faulty link loses, delays and repeats just the messages named', () => {
  const faults = [
    { kind: 'late', index: 0, delay: 2 },
    { kind: 'repeated', index: 1, delay: 0 },
    { kind: 'missing', index: 3 },
  ];
  expect(kit.deliver([...'abcde'], faults).join('')).toBe('bbcae');
});

test('no message is overtaken by more than the longest delay', () =>
  holds(kit.deliveryFaults({ messages: 20, maxDelay: 3 }), faults => {
    const arrived = kit.deliver([...Array(20).keys()], faults);
    const counted = kind => faults.filter(fault => fault.kind === kind).length;
    expect(arrived).toHaveLength(20 - counted('missing') + counted('repeated'));
    for (const [at, index] of arrived.entries())
      expect(Math.max(...arrived.slice(0, at + 1)) - index).toBeLessThanOrEqual(3);
  }));

test.each([
  [() => kit.gaussianModels({ state: 2 }), 'gaussianModels has no option "state". The nearest is "states".'],
  [() => kit.systems({ states: 0 }), 'states is 0: it must be a whole number from 1 to 32.'],
  [() => kit.systems({ states: { min: 3, max: 2 } }), 'states.max is 2'],
  [() => kit.systems({ stability: 'wild' }), 'stability is "wild"'],
  [() => kit.noiseSequences({}), 'width is missing'],
  [() => kit.attacks({ outputs: 1, steps: 2 }), 'steps is 2'],
  [() => kit.boundedTrials({ model: { A: 1, C: 1, W: 1, V: 1 } }), 'The model has no noise bounds'],
  [() => kit.gaussianTrials({ model: { A: 1, C: 1, W: 1, V: 1 }, states: 2 }), 'states has no effect beside model'],
])('bad options are refused at once: %#', (make, message) => expect(make).toThrow(message));
