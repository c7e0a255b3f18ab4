import {
  badFrame,
  checkOptions,
  type DropOptions,
  describe,
  dropReporter,
  requireInteger,
  transduce,
} from '@residua/core';
import type { MonoTypeOperatorFunction } from 'rxjs';
import { readField, requireField } from './position.js';

/** The options of `dropDuplicates`. */
export interface DropDuplicatesOptions<Item> extends DropOptions {
  /** What makes an item the same again: a field, or a function. An item whose key is null always passes. Default `t`. */
  readonly by?: string | ((item: Item) => number | string | null);
  /** How many of the latest keys are remembered. Default 100. */
  readonly memory?: number;
}

/** Passes each item once, however often a transport delivers it. */
export function dropDuplicates<Item>(options: DropDuplicatesOptions<Item> = {}): MonoTypeOperatorFunction<Item> {
  const { by = 't' } = checkOptions('dropDuplicates', options, ['by', 'memory', 'onDrop']);
  const field = typeof by === 'function' ? 'the key' : requireField('by', by);
  const memory = requireInteger('memory', options.memory ?? 100, 1, 1_000_000);
  const report = dropReporter('dropDuplicates', options);

  return transduce({
    name: 'dropDuplicates',
    config: { field, memory },
    // A ring: a Set would take four times the memory for each of thousands of plants.
    init: () => ({ keys: [] as (number | string)[], oldest: 0, highest: Number.NEGATIVE_INFINITY }),
    step(state, item, emit) {
      const key = typeof by === 'function' ? by(item) : readField(item, by);
      if (key === null) return emit(item);
      if (typeof key !== 'string' && (typeof key !== 'number' || Number.isNaN(key))) {
        throw badFrame(`${field} is ${describe(key)}: it must be a number or a text.`);
      }
      // A number above all before it is new, which spares the search in a stream that is in order.
      if (typeof key === 'number' && key > state.highest) state.highest = key;
      else if (state.keys.includes(key)) {
        return report('duplicate', `${field} = ${describe(key)} came again.`, { plant: readField(item, 'plant') });
      }
      state.keys[state.oldest] = key;
      state.oldest = (state.oldest + 1) % memory;
      emit(item);
    },
  });
}
