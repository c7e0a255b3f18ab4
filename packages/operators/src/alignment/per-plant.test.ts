import fc from 'fast-check';
import { type Checkpoint, checkpointed, type Drop, kalmanFilter, perPlant, reorder, simulatedClock } from 'residua';
import { map, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { runs } from '../../../../test/support/runs.js';

const filter = (A = 0.9) => kalmanFilter({ A: [[A]], C: [[1]], W: 1, V: 1 });
const frames = [...'abacbacc'].map((plant, i) => ({ plant, y: [i] }));

testOperatorContract('perPlant', () => perPlant(filter()), frames);

test('each plant gets the output that it would get alone, whatever its id', () => {
  const plant = fc.constantFrom('a', '__proto__', '', 'a.b *', '$type');
  const mixed = fc.array(fc.record({ plant, y: fc.tuple(fc.integer({ min: -9, max: 9 })) }), { maxLength: 40 });
  fc.assert(
    fc.property(mixed, inputs => {
      const outputs = through(perPlant(filter()), inputs);
      for (const id of new Set(inputs.map(input => input.plant))) {
        const own = ({ plant }) => plant === id;
        expect(outputs.filter(own)).toEqual(through(filter(), inputs.filter(own)));
      }
    }),
    { numRuns: runs(30) },
  );
});

test('a graph can depend on the id, and a number is an id too', () => {
  const graph = perPlant((source, plant) => source.pipe(map(() => ({ name: `unit ${plant}` }))), { by: 'unit' });
  expect(through(graph, [{ unit: 7 }])).toEqual([{ name: 'unit 7', plant: '7' }]);
});

test('a bad frame costs that frame, and does not wipe what its plant has learnt', () => {
  const drops: Drop[] = [];
  const spoilt = frames.toSpliced(3, 0, { plant: 'a', y: [1, 2] }, { y: [1] } as never);
  const outputs = through(perPlant(filter(), { onDrop: drop => drops.push(drop) }), spoilt);
  expect(outputs).toEqual(through(perPlant(filter()), frames));
  expect(drops).toMatchObject([{ reason: 'failed', plant: 'a' }, { reason: 'malformed' }]);
});

test('a plant whose estimate has diverged starts afresh', () => {
  const drops: Drop[] = [];
  const inputs = [1.7e308, -1.7e308, 1].map(y => ({ plant: 'a', y: [y] }));
  const outputs = through(perPlant(filter(), { onDrop: drop => drops.push(drop) }), inputs);
  expect(drops).toMatchObject([{ reason: 'failed', message: expect.stringContaining('overflowed') }]);
  expect(outputs.at(-1)).toEqual(through(filter(), [inputs[2]])[0]);
});

test('ids beyond the limit are dropped, and push nobody out', () => {
  const drops: Drop[] = [];
  const outputs = through(perPlant(filter(), { limit: 2, onDrop: drop => drops.push(drop) }), frames);
  expect(outputs.map(({ plant }) => plant).join('')).toBe('ababa');
  expect(drops.at(-1)).toMatchObject({ reason: 'overflow', plant: 'c', total: 3 });
});

test('an idle plant gives up what it holds and makes room, and a busy one stays', () => {
  const clock = simulatedClock();
  const source = new Subject<{ plant: string; t: number }>();
  const events: string[] = [];
  const onDrop = ({ reason, plant }: Drop) => events.push(`${reason} ${plant} at ${clock.now()}`);
  source
    .pipe(perPlant(reorder({ lateness: 1e6 }), { idle: 100, limit: 2, clock, onDrop }))
    .subscribe(({ plant, t }) => events.push(`${plant}${t}`));
  for (const [plant, t] of [
    ['a', 0],
    ['b', 0],
    ['b', 90],
    ['c', 110],
  ] as const) {
    clock.advanceTo(t);
    source.next({ plant, t });
  }
  clock.advanceTo(1e12);
  expect(events).toEqual(['idle a at 100', 'a0', 'idle b at 190', 'b0', 'b90', 'idle c at 210', 'c110']);
});

test('the checkpoint of a fleet with another model is refused by name', () => {
  let from: Checkpoint | undefined;
  through(checkpointed(perPlant(filter()), { onCheckpoint: saved => (from = saved) }), frames);
  expect(() => through(checkpointed(perPlant(filter(0.5)), { from }), [])).toThrow('other settings for kalmanFilter');
});
