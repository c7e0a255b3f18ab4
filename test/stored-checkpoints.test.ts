import { buildScenario, closedLoop } from 'residua';
import { test } from 'vitest';
import stored from './fixtures/loop-checkpoints-v1.json' with { type: 'json' };
import { collect } from './support/collect.js';
import { expectClose } from './support/matrices.js';

// Between them these loops hold the state of the plants, attackers, estimators, watermarks and model-based detectors.
test.each(stored)('a loop that was saved in format version 1 goes on as if it had never stopped (%#)', saved => {
  const { plant, pipeline } = buildScenario(saved.scenario);
  const numbers = frames =>
    frames.map(({ k, truth, verdicts }) => [k, truth.state, verdicts.map(({ score }) => score ?? -1)]);
  const whole = collect(closedLoop(plant, pipeline, { seed: 1, steps: saved.steps + 100 }));
  const resumed = collect(closedLoop(plant, pipeline, { from: saved.checkpoint, steps: 100 }));
  expectClose(numbers(resumed), numbers(whole.slice(saved.steps)), 1e-8);
});
