import fc from 'fast-check';
import { of } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { badFrame } from '../frames/read-frame.js';
import { lift } from './lift.js';
import { transduce } from './transduce.js';

const runningSum = () =>
  lift({
    name: 'runningSum',
    init: () => ({ sum: 0 }),
    step(state, { x }) {
      if (x < 0) throw badFrame('x is negative.');
      state.sum += x;
      return { sum: state.sum };
    },
  });

const pairs = () =>
  transduce({
    init: () => ({ waiting: [] }),
    step(state, input, emit) {
      if (state.waiting.push(input) === 2) emit(state.waiting.splice(0));
    },
    flush: (state, emit) => emit(state.waiting),
  });

testOperatorContract('a lifted block', runningSum, [{ x: 1 }, { x: 2 }, { x: 3 }, { x: 4 }]);
testOperatorContract('a transducer', pairs, [1, 2, 3, 4, 5, 6, 7]);

test('a frame is extended as a copy, and its other fields pass through', () => {
  const frame = Object.freeze({ x: 2, site: 'north' });
  expect(through(runningSum(), [frame, frame])).toEqual([
    { x: 2, site: 'north', sum: 2 },
    { x: 2, site: 'north', sum: 4 },
  ]);
});

test('two subscribers never share state', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ x: fc.nat() })), frames => {
      const stream = of(...frames).pipe(runningSum());
      expect(collect(stream)).toEqual(collect(stream));
    }),
  );
});

test('an error names the block and the step', () => {
  expect(() => through(runningSum(), [{ x: 1 }, { x: -1 }])).toThrow('runningSum, step 1: x is negative.');
  expect(() => through(runningSum(), [{ x: -1, k: 70 }])).toThrow('runningSum, step 70');
  expect(() => through(runningSum(), [7])).toThrow('the frame is 7, not an object.');
});

test('a block may be a class', () => {
  class Scale {
    factor = 3;
    init() {
      return { factor: this.factor };
    }
    step(state, { x }) {
      return { scaled: x * state.factor * this.factor };
    }
  }
  expect(through(lift(new Scale()), [{ x: 2 }])).toEqual([{ x: 2, scaled: 18 }]);
});

test('a transducer emits what is left when its source completes', () => {
  expect(through(pairs(), [1, 2, 3])).toEqual([[1, 2], [3]]);
});
