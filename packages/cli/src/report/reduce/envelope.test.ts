import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../../test/support/runs.js';
import { unpackTrace } from '../trace.js';
import { Envelope } from './envelope.js';

function filled(rows, capacity) {
  const envelope = new Envelope(rows[0].length, capacity);
  for (const row of rows) envelope.add(Float64Array.from(row));
  return envelope;
}

test('every bucket holds exactly the lowest and highest of its rows, within the room given', () => {
  const reading = fc.oneof(fc.integer({ min: -1e6, max: 1e6 }), fc.constant(Number.NaN));
  const table = fc.array(fc.tuple(reading, reading, reading), { minLength: 1, maxLength: 400, size: 'max' });
  fc.assert(
    fc.property(table, fc.integer({ min: 1, max: 40 }), fc.integer({ min: 4, max: 900 }), (rows, half, room) => {
      const trace = filled(rows, 2 * half).trace(1, 2, room);
      expect(atob(trace.values).length / 4).toBeLessThanOrEqual(room);
      const expected = [1, 2].map(series => {
        const buckets = Array.from({ length: Math.ceil(rows.length / trace.width) }, (_, i) =>
          rows
            .slice(i * trace.width, (i + 1) * trace.width)
            .map(row => row[series])
            .filter(Number.isFinite),
        );
        const pick = extreme => Float64Array.from(buckets, some => (some.length > 0 ? extreme(...some) : Number.NaN));
        return { low: pick(Math.min), high: pick(Math.max) };
      });
      expect(unpackTrace(trace)).toEqual(expected);
    }),
    { numRuns: runs(100) },
  );
});

test('a small change in a large reading survives', () => {
  const [{ low }] = unpackTrace(filled([[1e9], [1e9 + 0.25], [1e9 + 0.5]], 4).trace(0, 1));
  expect([...low]).toEqual([1e9, 1e9 + 0.25, 1e9 + 0.5]);
});

test('a wild reading stays a finite spike, and spares its neighbours', () => {
  const [{ low }] = unpackTrace(filled([[0.5], [1e300], [0.25], [Number.NEGATIVE_INFINITY]], 4).trace(0, 1));
  expect([...low]).toEqual([0.5, Math.fround(3e38), 0.25, Math.fround(-3e38)]);
});
