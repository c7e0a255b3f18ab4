import {
  checkOptions,
  type DropOptions,
  dropReporter,
  type FrameOperator,
  requireInteger,
  requireNonNegative,
  transduce,
} from '@residua/core';
import { type Positioned, readField, readPosition, requireField } from './position.js';
import { noRestarts, noteLate, noteOnTime, RESTART_AFTER, type Restarts } from './restarts.js';

/** The options of `reorder`. */
export interface ReorderOptions<By extends string = 't'> extends DropOptions {
  /** The field to sort by: a time or a sequence number. Default `t`. */
  readonly by?: By;
  /** How far behind the newest item another may be, in the units of `by`. Every item waits that long. */
  readonly lateness: number;
  /** The most items that wait. Beyond it the oldest goes on early. Default 10,000. */
  readonly limit?: number;
  /** After this many late items in a row that are no repeats, the count or clock has started again. Default 100. */
  readonly restartAfter?: number;
}

interface Waiting<Item> extends Restarts {
  items: Item[];
  newest: number;
  /** The position of the last item that went on. */
  passed: number;
}

function empty<Item>(): Waiting<Item> {
  return { items: [], newest: Number.NEGATIVE_INFINITY, passed: Number.NEGATIVE_INFINITY, ...noRestarts() };
}

/** Sorts a stream that is nearly in order. Equal positions keep their order; what comes too late is dropped. */
export function reorder<const By extends string = 't'>(
  options: ReorderOptions<By>,
): FrameOperator<Positioned<NoInfer<By>>, unknown> {
  checkOptions('reorder', options, ['by', 'lateness', 'limit', 'restartAfter', 'onDrop']);
  const by = requireField('by', options.by ?? 't') as By;
  const lateness = requireNonNegative('lateness', options.lateness);
  const limit = requireInteger('limit', options.limit ?? 10_000, 1, 1_000_000);
  const restartAfter = requireInteger('restartAfter', options.restartAfter ?? RESTART_AFTER, 1);
  const report = dropReporter('reorder', options);
  type Item = Positioned<By>;

  return transduce<Item, Item, Waiting<Item>>({
    name: 'reorder',
    config: { by },
    init: empty,
    step(state, item, emit) {
      const position = readPosition(item, by);
      let ready: Item[] = [];
      if (position < state.passed) {
        if (!noteLate(state, position, item, restartAfter)) {
          const message = `${by} = ${position} came after ${state.passed} had gone on: it is late, or a repeat.`;
          return report('late', message, { plant: readField(item, 'plant') });
        }
        ready = state.items;
        Object.assign(state, empty());
      }
      noteOnTime(state, position, item, restartAfter);
      state.newest = Math.max(state.newest, position);

      const { items } = state;
      let place = items.length;
      for (; place > 0 && items[place - 1][by] > position; place--) items[place] = items[place - 1];
      items[place] = item;
      while (items.length > limit || (items.length > 0 && items[0][by] <= state.newest - lateness)) {
        state.passed = items[0][by];
        ready.push(items.shift() as Item);
      }
      for (const next of ready) emit(next);
    },
    flush(state, emit) {
      for (const item of state.items.splice(0)) emit(item);
    },
  }) as FrameOperator<Item, unknown>;
}
