import { type Decision, inParallel, persist, vote } from '@residua/detectors';
import type { OperatorFunction } from 'rxjs';
import { defined, listOf, record, whole } from '../format/shapes.js';
import type { Definitions, PartContext, PartOperator } from './part.js';

type Branches = Readonly<Record<string, Parameters<PartContext['branch']>[0]>>;

export function combiners(): Definitions<PartOperator> {
  const branch = record(
    'A branch.',
    { estimator: defined('estimator'), detectors: listOf('In order.', defined('detector')) },
    ['detectors'],
  );
  return {
    vote: {
      description: 'Alarms when enough of the detectors before it do.',
      options: { atLeast: { type: ['integer', 'string'], description: 'How many.', examples: ['majority', 'all'] } },
      required: ['atLeast'],
      build: vote,
    },
    persist: {
      description: 'Alarms when alarms keep coming.',
      options: {
        atLeast: whole('How many of the latest frames.', 1),
        window: whole('Out of how many. Default atLeast.', 1),
      },
      required: ['atLeast'],
      build: persist,
    },
    inParallel: {
      description: 'Branches, each with an estimator of its own if it needs one, and each giving one verdict.',
      options: { branches: { type: 'object', description: 'By name.', additionalProperties: branch } },
      required: ['branches'],
      build({ branches }: { branches: Branches }, context) {
        const built = Object.entries(branches).map(([name, parts], i) => [
          name,
          context.branch(parts, `branch ${i + 1}`),
        ]);
        return inParallel<object>(Object.fromEntries(built) as Record<string, OperatorFunction<object, Decision>>);
      },
    },
  };
}
