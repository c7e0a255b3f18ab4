import { Random, ResiduaError } from '@residua/math';

/** What `JSON.parse` can return. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

const TYPED_ARRAYS = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
const DEEPEST = 64;

function tagged(type: string, value: Json): Json {
  return { $type: type, value };
}

function encodeObject(value: object, path: string, depth: number): Json {
  const each = (items: Iterable<unknown>): Json[] => Array.from(items, item => encode(item, `${path}[]`, depth + 1));
  if (Array.isArray(value)) return each(value);
  if (value instanceof Random) return tagged('Random', Array.from(value.state));

  // By tag and not by constructor, which differs between realms such as a test runner's sandbox.
  const type = Object.prototype.toString.call(value).slice(8, -1);
  if (type === 'Map' || type === 'Set' || type in TYPED_ARRAYS) return tagged(type, each(value as Iterable<unknown>));
  if (type === 'Date') return tagged(type, encode((value as Date).getTime()));
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) {
    throw new ResiduaError(
      'INVALID_CHECKPOINT',
      `${path} is a ${value.constructor.name}, which a checkpoint cannot hold.`,
    );
  }
  const entries = Object.entries(value).map(([key, item]) => [key, encode(item, `${path}.${key}`, depth + 1)]);
  return '$type' in value ? tagged('Object', entries as Json) : Object.fromEntries(entries);
}

/** A deep copy that survives `JSON.stringify` exactly: what JSON would lose or change is tagged. */
export function encode(value: unknown, path = 'state', depth = 0): Json {
  if (typeof value === 'number') {
    return Object.is(value, -0)
      ? tagged('number', '-0')
      : Number.isFinite(value)
        ? value
        : tagged('number', `${value}`);
  }
  if (value === null || typeof value === 'boolean' || typeof value === 'string') return value;
  if (value === undefined) return tagged('undefined', null);
  if (typeof value === 'object' && depth <= DEEPEST) return encodeObject(value, path, depth);
  const what = typeof value === 'object' ? 'refers to itself or is nested too deeply' : `is a ${typeof value}`;
  throw new ResiduaError('INVALID_CHECKPOINT', `${path.slice(0, 120)} ${what}, which a checkpoint cannot hold.`);
}

function decodeTagged(type: Json, value: unknown): unknown {
  if (type === 'number') return Number(value);
  if (type === 'undefined') return undefined;
  if (type === 'Date') return new Date(value as number);
  if (Array.isArray(value)) {
    if (type === 'Map') return new Map(value);
    if (type === 'Set') return new Set(value);
    if (type === 'Object') return Object.fromEntries(value);
    if (type === 'Random' && value.length === 4) {
      const random = new Random(0);
      random.state.set(value);
      return random;
    }
    if (typeof type === 'string' && Object.hasOwn(TYPED_ARRAYS, type)) {
      return new TYPED_ARRAYS[type as keyof typeof TYPED_ARRAYS](value);
    }
  }
  throw new ResiduaError('INVALID_CHECKPOINT', 'The checkpoint is damaged: it holds a value of an unknown type.');
}

/** The inverse of `encode`. */
export function decode(json: Json, depth = 0): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (depth > 3 * DEEPEST)
    throw new ResiduaError('INVALID_CHECKPOINT', 'The checkpoint is damaged: it is nested too deeply.');
  if (Array.isArray(json)) return json.map(item => decode(item, depth + 1));
  if ('$type' in json) return decodeTagged(json.$type, decode(json.value, depth + 1));
  return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, decode(item, depth + 1)]));
}
