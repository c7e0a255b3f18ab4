import { expect, test } from 'vitest';
import { sampleDecoder } from './sample-decoder.js';

const decode = sampleDecoder(['Level', 'Flow m3/h']);
const t = Date.UTC(2024, 2, 1, 12);
const sample = { plant: '', t, y: [1, 2], sequence: null };

test.each([
  ['exact names', { time: '2024-03-01T12:00:00', Level: 1, 'Flow m3/h': 2, note: { any: 'thing' } }],
  ['like names and numbers as text', { TimeStamp: '2024-03-01T13:00:00+01:00', level: '1', 'flow_m3/h': ' 2.0' }],
  ['an exact name beside a like one', { ts: t / 1000, Level: true, level: 9, 'Flow m3/h': 2 }],
  ['readings one level down', { ts: t, values: { Level: 1, 'Flow m3/h': 2 } }],
  ['a list in y', { t, y: [1, 2] }],
  ['lists in y and u', { t: t * 1000, y: [1], u: [2] }],
])('a sample with %s is read', (_, value) => {
  expect(decode(value)).toEqual(sample);
});

test('a missing or null reading is NaN, and a bare list has no time', () => {
  expect(decode({ Level: null, seq: 7 })).toEqual({ plant: '', t: null, y: [Number.NaN, Number.NaN], sequence: 7 });
  expect(decode([1, 2])).toEqual({ ...sample, t: null });
});

test("the library's own frames count t in ms", () => {
  expect(decode({ k: 3, t: 3000, y: [1, 2], u: [] })).toEqual({ ...sample, t: 3000, sequence: 3 });
});

test('the plant is named by the message, or else by the topic', () => {
  expect(decode({ Level: 1 }, ['north', '7']).plant).toBe('north/7');
  expect(decode({ Level: 1, plant: 12 }, ['north']).plant).toBe('12');
});

test.each([
  [2, ['north', 'Flow m3', 'h']],
  [{ value: '2' }, ['north', 'flow m3', 'h']],
  [{ 'Flow m3/h': 2 }, ['north', 'Flow m3', 'h']],
  [{ sensor: 'Flow m3/h', value: 2 }, ['north']],
])('%j under %j is one reading', (value, levels) => {
  expect(decode(value, levels)).toEqual({ plant: 'north', t: null, sensor: 'Flow m3/h', value: 2 });
});

test.each([
  [{ Level: 'high' }, '"Level" is "high", which is not a reading.'],
  [{ Level: 1, time: '03/04/2024 10:00' }, 'the time is "03/04/2024 10:00", which is not an ISO 8601 date'],
  [{ Level: 1, seq: 1.5 }, 'the sequence number is 1.5'],
  [{ Level: 1, plant: {} }, 'the plant is an object'],
  [{ depth: 1 }, 'it has no reading of "Level"'],
  [[1, 2, 3], 'the sample is a list of 3, which is not 2 readings.'],
])('%j is refused with its cause', (value, cause) => {
  expect(() => decode(value)).toThrow(cause);
});

test('columns may have the names of known fields, or of what every object inherits', () => {
  const odd = sampleDecoder(['t', 'y', '__proto__', 'constructor']);
  expect(odd(JSON.parse('{"t":1,"y":2,"__proto__":3}'))).toMatchObject({ t: null, y: [1, 2, 3, Number.NaN] });
});
