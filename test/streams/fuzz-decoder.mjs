// Run by fuzz-decoder.test.ts in a process with a small heap. Arguments: the seed and the number of cases.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decodePayload, sampleDecoder } from '../../dist/esm/packages/io/src/index.js';

const [seed, numRuns] = process.argv.slice(2).map(Number);
const columns = ['level', 'Flow m3/h', '__proto__'];
const decode = sampleDecoder(columns);
const outcomes = { read: 0, refused: 0, slowest: 0 };

function check(payload, levels = []) {
  const before = process.cpuUsage();
  try {
    const { y, value, t, plant } = decode(decodePayload(payload), levels);
    assert.ok((y ?? [value]).every(reading => Number.isFinite(reading) || Number.isNaN(reading)));
    assert.ok(y === undefined || y.length === columns.length);
    assert.ok(t === null || !Number.isNaN(new Date(t).getTime()));
    assert.ok(typeof plant === 'string' && plant.length <= 256);
    outcomes.read++;
  } catch (error) {
    if (error.code !== 'INVALID_MESSAGE') throw error;
    assert.ok(error.message.length < 600);
    outcomes.refused++;
  }
  outcomes.slowest = Math.max(outcomes.slowest, process.cpuUsage(before).user / 1000);
}

const name = fc.oneof(
  fc.constantFrom(...columns, ...'time t k seq plant sensor value y u LEVEL'.split(' ')),
  fc.string(),
);
const date = fc.date({ noInvalidDate: true }).map(moment => moment.toISOString());
const value = fc.oneof(fc.double(), fc.double().map(String), date, name, fc.array(fc.double()), fc.jsonValue());
// Half start from a good reading, or few would get past the first check.
const fields = fc.tuple(fc.constantFrom({}, { level: 1 }), fc.dictionary(name, value, { maxKeys: 4 }));
const valid = fields.map(([good, any]) => Buffer.from(JSON.stringify({ ...good, ...any })));
const damaged = fc.tuple(valid, fc.nat(), fc.uint8Array({ maxLength: 3 })).map(([bytes, at, junk]) => {
  const cut = at % bytes.length;
  return Buffer.concat([bytes.subarray(0, cut), junk, bytes.subarray(cut + 1)]);
});
fc.assert(fc.property(fc.oneof(valid, valid, damaged, fc.uint8Array()), fc.array(name, { maxLength: 3 }), check), {
  seed,
  numRuns,
});

// The largest payloads, in the shapes that make a parser or a regular expression slow or deep.
const SIZE = 2 ** 20 - 64;
const filled = unit => unit.repeat(Math.floor(SIZE / Buffer.byteLength(unit)));
for (const unit of ['[', '{"a":', '"', '\\', '\\"', 'NaN', '1', ' ', '\0', '[],']) check(Buffer.from(filled(unit)));
check(Buffer.from(`{"a":${'['.repeat(SIZE / 2)}${']'.repeat(SIZE / 2)}}`));
for (const field of ['level', 'time']) {
  for (const unit of ['1', '1,', '1.', '1 ', '1,000', '0', '-', 'é', '2024-01-01T']) {
    for (const ending of ['', 'x'])
      check(Buffer.from(JSON.stringify({ 'Flow m3/h': 1, [field]: filled(unit) + ending })));
  }
}
for (let round = 0; round < 3; round++) {
  check(
    Buffer.from(JSON.stringify(Object.fromEntries(Array.from({ length: 60_000 }, (_, i) => [`${round}_${i}`, 0])))),
  );
}
check(Buffer.from('1'), Array(30_000).fill('a'));
console.log(JSON.stringify(outcomes));
