import { formatTime } from '@residua/io';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../../test/support/runs.js';
import { verdictLine, verdictRecord } from './verdict-line.js';

test('a verdict line is one line of JSON that equals its record, whatever the names', () => {
  const verdicts = fc.record({
    row: fc.nat(),
    time: fc.option(fc.maxSafeInteger().map(formatTime)),
    score: fc.option(fc.double({ min: 0, noNaN: true, noDefaultInfinity: true })),
    alarm: fc.boolean(),
    suspects: fc.shuffledSubarray([0, 1]),
  });
  const name = fc.string({ unit: fc.constantFrom('a', '"', '\\', '\n', '\x1b', '\x9b', '\u202e', '°') });
  fc.assert(
    fc.property(verdicts, fc.tuple(name, name), (verdict, columns) => {
      const line = verdictLine(verdict, columns);
      expect(line).toMatch(/^[^\p{Cc}\u202e]+\n$/u);
      expect(JSON.parse(line)).toEqual(verdictRecord(verdict, columns));
    }),
    { numRuns: runs(100) },
  );
});
