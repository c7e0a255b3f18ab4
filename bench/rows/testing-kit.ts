// How surely the testing kit's default settings catch each known bug, and how small the counterexamples are.
import type { BoundedTrial, GaussianTrial } from 'residua/testing';
import { BUGS } from '../../packages/testing/src/bugs/bugs.fixture.js';

type Trial = GaussianTrial | BoundedTrial;

const SEEDS = 20;
const rows: Record<string, { caught: number; '≤ 2 states, ≤ 5 steps': number; 'most cases needed': number }> = {};

for (const { name, caughtBy, suite } of BUGS) {
  const found: { trial: Trial; numRuns: number }[] = [];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const { failure, numRuns } = await suite({ seed })[caughtBy[0]].check();
    const example = failure?.counterexample as Trial | { trial: Trial } | undefined;
    if (example) found.push({ trial: 'trial' in example ? example.trial : example, numRuns });
  }
  rows[name] = {
    caught: found.length,
    '≤ 2 states, ≤ 5 steps': found.filter(({ trial }) => trial.model.A.length <= 2 && trial.steps.length <= 5).length,
    'most cases needed': Math.max(...found.map(({ numRuns }) => numRuns)),
  };
}

console.log(`Of ${SEEDS} seeds:`);
console.table(rows);
