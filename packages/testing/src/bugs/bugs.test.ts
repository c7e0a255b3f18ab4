import { describe, expect, test } from 'vitest';
import { testProperties } from '../../../../test/support/properties.js';
import { runs } from '../../../../test/support/runs.js';
import { estimatorProperties } from '../properties/estimator-properties.js';
import { setEstimatorProperties } from '../properties/set-estimator-properties.js';
import { BUGS } from './bugs.fixture.js';
import { factoryOf, TextbookFilter } from './textbook-filter.fixture.js';
import { setFactoryOf, TextbookSetFilter } from './textbook-set-filter.fixture.js';

// The bugs are changes to these two, so it is the bug that a property catches.
testProperties('the textbook filter', estimatorProperties(factoryOf(TextbookFilter), { numRuns: runs(12) }));
testProperties(
  'the textbook set filter',
  setEstimatorProperties(setFactoryOf(TextbookSetFilter), { numRuns: runs(12) }),
  ['coordinates'],
);

describe('with the default settings, the kit catches', () => {
  const checks = new Map();
  const failureOf = (bug, key) => {
    const id = `${bug.name} ${key}`;
    if (!checks.has(id)) checks.set(id, bug.suite()[key].check());
    return checks.get(id).then(({ failure }) => failure);
  };

  test.each(BUGS)('$name, and prints a call that fails again', async bug => {
    for (const key of bug.caughtBy) {
      const failure = await failureOf(bug, key);
      expect(failure, key).not.toBeNull();
      expect(failure.problem).not.toMatch(/threw|it should be/);

      const pasted = failure.message.slice(failure.message.indexOf('await properties'));
      const run = new Function('properties', `return (async () => { ${pasted} })();`);
      await expect(run(bug.suite())).rejects.toMatchObject({ code: 'PROPERTY_FAILED' });
    }
  });

  test('three in four of them on at most two states and five steps', async () => {
    const failures = await Promise.all(BUGS.map(bug => failureOf(bug, bug.caughtBy[0])));
    const trials = failures.map(({ counterexample }) => counterexample.trial ?? counterexample);
    const small = trials.filter(({ model, steps }) => model.A.length <= 2 && steps.length <= 5);
    expect(small.length).toBeGreaterThanOrEqual(0.75 * BUGS.length);
  });
});
