import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../../test/support/runs.js';
import { CellReader, readValue } from './cell-reader.js';

test('a number reads to the very double that Number gives, with either decimal mark', () => {
  const texts = fc.oneof(
    fc.stringMatching(/^-?\d{1,10}(\.\d{1,12})?$/),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  );
  fc.assert(
    fc.property(texts, text => {
      expect(new CellReader({ decimal: 'point' }).read(text)).toBe(Number(text));
      expect(new CellReader({ decimal: 'comma' }).read(text.replace('.', ','))).toBe(Number(text));
    }),
    { numRuns: runs(1000) },
  );
});

test.each([
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1\u00a0234,5', 1234.5],
  ["1'234.5", 1234.5],
  ['1.234', 1.234],
  ['0,125', 0.125],
  ['−2.5', -2.5],
  ['(2.5)', -2.5],
  ['2.5-', -2.5],
  ['１２.５', 12.5],
  ['1.5D+02', 150],
  [' +.5 ', 0.5],
  ['ON', 1],
  ['False', 0],
  ['1,234', undefined],
  ['0x1f', undefined],
  ['1.2.3', undefined],
  ['10²', undefined],
  ['12 bar', undefined],
  ['constructor', undefined],
])('%j reads as %s', (text, value) => {
  expect(new CellReader().read(text)).toBe(value);
});

test('a JSON value is a reading, a missing one, or none', () => {
  const values = [2, true, '2.5', 'off', null, 'Bad', Number.POSITIVE_INFINITY, 'pump', {}];
  expect(values.map(readValue)).toEqual([2, 1, 2.5, 0, Number.NaN, Number.NaN, Number.NaN, undefined, undefined]);
});
