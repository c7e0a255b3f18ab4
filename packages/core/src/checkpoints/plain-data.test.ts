import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, encode } from './plain-data.js';

test('plain data comes back from JSON exactly', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('$type', 'value', '__proto__'));
  const data = fc.anything({ key, withMap: true, withSet: true, withDate: true, maxDepth: 3 });
  fc.assert(
    fc.property(data, fc.float64Array(), (value, numbers) => {
      expect(decode(JSON.parse(JSON.stringify(encode([value, numbers]))))).toEqual([value, numbers]);
    }),
  );
});

test('what cannot be saved is refused by its path', () => {
  const loop = {};
  loop.self = loop;
  expect(() => encode({ callback: () => 1 })).toThrow('state.callback is a function');
  expect(() => encode({ at: new URL('file:///') })).toThrow('state.at is a URL');
  expect(() => encode(loop)).toThrow('refers to itself');
});
