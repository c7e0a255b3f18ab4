import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { alarmOnSilence, asyncPipe, reorder } from 'residua';
import { delay, identity, map, mergeMap, range, take } from 'rxjs';
import { expect, test } from 'vitest';

async function all<Value>(values: AsyncIterable<Value>, into: Value[] = []): Promise<Value[]> {
  for await (const value of values) into.push(value);
  return into;
}

test('a slow Node stream holds back a fast one', async () => {
  let [read, written, furthestAhead] = [0, 0, 0];
  function* numbers() {
    while (read < 2000) yield { t: read++ };
  }
  const slow = new Writable({
    objectMode: true,
    write(_item, _encoding, done) {
      furthestAhead = Math.max(furthestAhead, read - written++);
      setImmediate(done);
    },
  });
  await pipeline(Readable.from(numbers()), asyncPipe(reorder({ lateness: 5 })), slow);
  expect(written).toBe(2000);
  expect(furthestAhead).toBeLessThan(50);
});

test('a graph that ends, or a reader that leaves, closes the source', async () => {
  const events: unknown[] = [];
  async function* endless() {
    try {
      for (let i = 0; ; i++) yield events.push(i);
    } finally {
      events.push('closed');
    }
  }
  await all(asyncPipe(take(2))(endless()));
  for await (const _ of asyncPipe(identity)(endless())) break;
  expect(events).toEqual([0, 1, 'closed', 0, 'closed']);
});

test('outputs before an error are delivered, whether the source or the graph fails', async () => {
  async function* failing() {
    yield 1;
    throw new Error('the source failed');
  }
  const seen: number[] = [];
  await expect(all(asyncPipe<number, number>(identity)(failing()), seen)).rejects.toThrow('the source failed');
  await expect(all(asyncPipe(map(item => item.length))(['ab', null]), seen)).rejects.toThrow(TypeError);
  expect(seen).toEqual([1, 2]);
});

test('timers in the graph emit while the source is silent, and after it has ended', async () => {
  const silent = new PassThrough({ objectMode: true });
  const output = asyncPipe(alarmOnSilence({ after: 5 }))(silent);
  expect((await output.next()).value).toMatchObject({ silent: true });
  await output.return();
  expect(await all(asyncPipe(delay(5))([1, 2]))).toEqual([1, 2]);
});

test('more waiting outputs than the limit are an error', async () => {
  await expect(
    all(
      asyncPipe(
        mergeMap(() => range(9)),
        { limit: 5 },
      )([0]),
    ),
  ).rejects.toThrow('More than 5 outputs');
});
