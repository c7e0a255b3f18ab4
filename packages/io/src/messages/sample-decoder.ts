import { describe } from '@residua/core';
import { readTime, readValue, someOf } from '../tables/index.js';
import { badMessage } from './decode-payload.js';
import { type FieldRole, fieldRoles } from './field-roles.js';

interface Stamped {
  /** Empty where the message names no plant. */
  readonly plant: string;
  readonly t: number | null;
}

/** All the readings of one moment, in the order of the columns. */
export interface DecodedSample extends Stamped {
  readonly y: number[];
  readonly sequence: number | null;
}

/** One reading of one column. */
export interface DecodedReading extends Stamped {
  readonly sensor: string;
  readonly value: number;
}

/** `levels` are the parts of the topic that vary: they name the plant, and may end in a sensor. */
export type SampleDecoder = (value: unknown, levels?: readonly string[]) => DecodedSample | DecodedReading;

type Fields = Partial<Record<Exclude<FieldRole, number | undefined>, unknown>> & { y: number[]; found: number };

const LONGEST_ID = 256;
const FIRST_EPOCH_IN_MS = 1e11;
/** A column's name may hold slashes of its own, as in `m3/h`. */
const MOST_SENSOR_LEVELS = 8;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function refuse(name: string, value: unknown, wanted: string): never {
  throw badMessage(`${name} is ${describe(value)}, which is not ${wanted}.`);
}

const reading = (column: string, value: unknown): number =>
  readValue(value) ?? refuse(describe(column), value, 'a reading');

function readStamp({ plant, time }: Fields, message: unknown, levels: readonly string[]): Stamped {
  const id = plant ?? levels.join('/');
  if (typeof id !== 'number' && (typeof id !== 'string' || id.length > LONGEST_ID))
    refuse('the plant', id, 'a short text');
  if (time === undefined || time === null) return { plant: String(id), t: null };
  // The library's own frames count t in ms. Any other number is a count since 1970, whose size gives its unit.
  const isFrame = isObject(message) && 'k' in message && message.t === time && typeof time === 'number';
  const t = isFrame && Math.abs(time) < FIRST_EPOCH_IN_MS ? time : readTime(time);
  return { plant: String(id), t: t ?? refuse('the time', time, 'an ISO 8601 date or a count since 1970') };
}

function readSequence({ sequence }: Fields): number | null {
  if (sequence === undefined || sequence === null) return null;
  const number = readValue(sequence);
  return Number.isSafeInteger(number) ? (number as number) : refuse('the sequence number', sequence, 'a whole number');
}

/** Reads JSON values as samples or single readings of these columns. It throws `INVALID_MESSAGE` and nothing else. */
export function sampleDecoder(columns: readonly string[]): SampleDecoder {
  const roleOf = fieldRoles(columns);
  const missing = columns.map(() => Number.NaN);

  function gather(object: Record<string, unknown>, fields: Fields): void {
    for (const name in object) {
      const role = roleOf(name);
      if (typeof role === 'string') fields[role] ??= object[name];
      else if (role !== undefined && (name === columns[role] || !Object.hasOwn(object, columns[role]))) {
        fields.y[role] = reading(name, object[name]);
        fields.found++;
      }
    }
  }

  function gatherList(list: readonly unknown[], fields: Fields): void {
    if (list.length !== columns.length) refuse('the sample', list, `${columns.length} readings`);
    fields.y = list.map((value, place) => reading(columns[place], value));
    fields.found = list.length;
  }

  function readFields(value: unknown): Fields {
    const fields: Fields = { y: missing.slice(), found: 0 };
    if (Array.isArray(value)) gatherList(value, fields);
    else if (!isObject(value)) fields.value = value;
    else if (Array.isArray(value.y)) {
      gather({ ...value, y: null, u: null }, fields);
      gatherList(value.u && value.y.length < columns.length ? value.y.concat(value.u) : value.y, fields);
    } else {
      gather(value, fields);
      // Gateways often put the readings one level down, under "values" or "fields".
      if (fields.found === 0) for (const inner of Object.values(value)) if (isObject(inner)) gather(inner, fields);
    }
    return fields;
  }

  function findSensor({ sensor }: Fields, levels: readonly string[]): [column: number, levels: string[]] | undefined {
    const named = typeof sensor === 'string' ? roleOf(sensor) : undefined;
    for (let length = Math.min(levels.length, MOST_SENSOR_LEVELS); length > 0; length--) {
      const role = roleOf(levels.slice(-length).join('/'));
      if (typeof role === 'number') return [role, levels.slice(0, -length)];
    }
    return typeof named === 'number' ? [named, [...levels]] : undefined;
  }

  return (value, levels = []) => {
    const fields = readFields(value);
    const [column, plantLevels] = (fields.found <= 1 && findSensor(fields, levels)) || [];
    // A model of one column has nothing to join, so its readings are samples, whose topic is only a plant.
    if (column !== undefined && plantLevels && (fields.found === 1 ? columns.length > 1 : 'value' in fields)) {
      const { plant, t } = readStamp(fields, value, plantLevels);
      const sensor = columns[column];
      const own = fields.found === 1 ? fields.y[column] : reading(sensor, fields.value);
      return { plant, t, sensor, value: own };
    }
    if (fields.found === 0) throw badMessage(`it has no reading of ${someOf(columns.map(describe))}.`);
    const { plant, t } = readStamp(fields, value, levels);
    return { plant, t, y: fields.y, sequence: readSequence(fields) };
  };
}
