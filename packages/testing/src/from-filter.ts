import {
  checkOptions,
  type FrameOperator,
  lift,
  type Measured,
  readReadings,
  requireBoolean,
  requireFunction,
} from '@residua/core';
import { allFinite, plain } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** A filter written as an object that keeps its own state. */
export interface PlainFilter {
  /** Moves on one step under the input `u`. */
  predict(u: number[]): unknown;
  /** Takes in the readings. */
  update(y: number[]): unknown;
  /** For checkpoints, where the state is more than the object's own fields of numbers, lists and matrices. */
  save?(): unknown;
  restore?(saved: never): void;
}

/** The options of `fromFilter`. */
export interface FromFilterOptions {
  /** `update` copes with `NaN` for missing readings. By default a frame that lacks any only predicts. */
  readonly handlesMissing?: boolean;
}

/** The fields that `read` returns, with each matrix as rows. */
export type PlainFields<Fields> = {
  [Key in keyof Fields]: Fields[Key] extends { to2DArray(): number[][] } ? number[][] : Fields[Key];
};

/** Filters often work in place, and a frame must never change. */
function detached(value: unknown): unknown {
  const rows = plain(value);
  if (Array.isArray(rows) || ArrayBuffer.isView(rows)) return Array.from(rows as unknown[], detached);
  if (typeof rows !== 'object' || rows === null || Object.getPrototypeOf(rows) !== Object.prototype) return rows;
  return Object.fromEntries(Object.entries(rows).map(([key, item]) => [key, detached(item)]));
}

type Field = { readonly value: unknown } | { readonly rows: unknown };

function saveFields(filter: object): Record<string, Field> {
  const data = Object.entries(filter).filter(([, value]) => typeof value !== 'function');
  return Object.fromEntries(
    data.map(([key, value]) => [key, plain(value) === value ? { value } : { rows: plain(value) }]),
  );
}

function restoreFields(filter: object, saved: Record<string, Field>): void {
  // A matrix comes back in the filter's own class, which may be from another copy of ml-matrix than ours.
  const Kind = Object.values(filter).find(value => plain(value) !== value)?.constructor ?? Matrix;
  for (const [key, field] of Object.entries(saved)) {
    Object.assign(filter, { [key]: 'rows' in field ? new Kind(field.rows) : field.value });
  }
}

/**
 * Makes an operator of a `predict`/`update` object. `create` is called for each subscriber, and after each frame
 * `read` picks the fields to add, which are copied.
 */
export function fromFilter<Filter extends PlainFilter, Fields extends object>(
  create: () => Filter,
  read: (filter: Filter) => Fields,
  options: FromFilterOptions = {},
): FrameOperator<Measured, PlainFields<Fields>> {
  requireFunction('create', create);
  requireFunction('read', read);
  checkOptions('fromFilter', options, ['handlesMissing']);
  const handlesMissing = requireBoolean('handlesMissing', options.handlesMissing ?? false);

  function init(): Filter {
    const filter = create();
    requireFunction("The filter's predict", filter?.predict);
    requireFunction("The filter's update", filter.update);
    if (filter.save || filter.restore)
      for (const name of ['save', 'restore'] as const) requireFunction(`The filter's ${name}`, filter[name]);
    return filter;
  }

  return lift({
    name: 'fromFilter',
    init,
    save: filter => (filter.save ? filter.save() : saveFields(filter)),
    restore(saved) {
      const filter = init();
      if (filter.restore) filter.restore(saved as never);
      else restoreFields(filter, saved as Record<string, Field>);
      return filter;
    },
    step(filter, frame: Measured) {
      const y = [...readReadings(frame, frame.y?.length ?? 1)];
      const updates = handlesMissing || allFinite(y);
      filter.predict([...(frame.u ?? [])]);
      if (updates) filter.update(y);
      const fields = detached({ ...read(filter) }) as PlainFields<Fields>;
      // The filter's residual is that of an earlier frame.
      return updates || !('residual' in fields) ? fields : { ...fields, residual: y.map(() => Number.NaN) };
    },
  });
}
