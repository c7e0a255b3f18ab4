import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePayload, LARGEST_PAYLOAD } from './decode-payload.js';
import { readLines } from './read-lines.js';

const decode = (text: string) => decodePayload(Buffer.from(text));

test('any JSON value comes back as it was', () => {
  fc.assert(fc.property(fc.json(), text => void expect(decode(text)).toEqual(JSON.parse(text))));
});

test.each([
  ['a byte order mark', '\ufeff{"a":1}', { a: 1 }],
  [
    "Python's NaN, which is left alone inside a text",
    '{"NaN \\" NaN": NaN, "b": [-Infinity]}',
    { 'NaN " NaN': null, b: [null] },
  ],
  ["C's closing zero byte", '{"a":1}\0', { a: 1 }],
  ['a lone word', 'ON\r\n', 'ON'],
])('a payload with %s is read', (_, text, value) => {
  expect(decode(text)).toEqual(value);
});

test.each([
  [Buffer.from(' \n'), 'is empty'],
  [Buffer.from('{"a":'), 'is not JSON'],
  [Buffer.from([0x22, 0xff, 0x22]), 'is not UTF-8'],
  [Buffer.alloc(LARGEST_PAYLOAD + 1, 32), 'is larger than 1048576 bytes'],
])('bad payload %# is refused with its cause', (payload, cause) => {
  expect(() => decodePayload(payload)).toThrow(cause);
});

async function linesOf(chunks: Iterable<Uint8Array>): Promise<string[]> {
  const lines: string[] = [];
  for await (const some of readLines(
    (async function* () {
      yield* chunks;
    })(),
  ))
    lines.push(...some);
  return lines;
}

test('lines are the same wherever the chunks are cut, in UTF-8 and in UTF-16', async () => {
  const lines = ['{"Température":1}', '', '{"流量":2}'];
  const bytes = fc.constantFrom(Buffer.from(lines.join('\n')), Buffer.from(`\ufeff${lines.join('\n')}\n`, 'utf16le'));
  await fc.assert(
    fc.asyncProperty(bytes, fc.array(fc.nat(60), { maxLength: 8 }), async (whole, places) => {
      const cuts = [0, ...places.toSorted((a, b) => a - b), 999];
      expect(await linesOf(cuts.slice(1).map((end, i) => whole.subarray(cuts[i], end)))).toEqual(lines);
    }),
  );
});

test('a line of 64 MiB is cut to the limit and refused, and the next is read', async () => {
  const lines = await linesOf([...Array(1024).fill(Buffer.alloc(2 ** 16, '1')), Buffer.from('\n2\n')]);
  expect(lines.map(line => line.length)).toEqual([LARGEST_PAYLOAD + 1, 1]);
  expect(() => decodePayload(lines[0])).toThrow('larger than');
});
