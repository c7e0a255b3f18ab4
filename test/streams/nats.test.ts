import { readFileSync } from 'node:fs';
import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { Kvm } from '@nats-io/kv';
import { connect } from '@nats-io/transport-node';
import { type Drop, transduce } from 'residua';
import { fromNats, type NatsMessage, runWorker, toNats, type WorkerOptions } from 'residua/nats';
import { delay, from, lastValueFrom, map, pipe, take, toArray } from 'rxjs';
import { afterAll, expect, type TestContext, test } from 'vitest';
import { needProgram } from '../support/needs.js';
import { type Server, startNats, until } from '../support/servers.js';

const MAPPING = 'mappings: { "raw.*": "residua.mapped.in.{{partition(16,1)}}.{{wildcard(1)}}" }';
let starting: Promise<Server> | undefined;
afterAll(async () => (await starting)?.stop());

const runningSum = (config = 'sum') =>
  transduce<NatsMessage<{ n: number }>, number, { sum: number }>({
    name: 'runningSum',
    config,
    init: () => ({ sum: 0 }),
    step(state, { value }, emit) {
      state.sum += value.n.valueOf();
      emit(state.sum);
    },
  });

async function fleet(context: TestContext, stream: string) {
  starting ??= startNats(needProgram(context, 'nats-server'), MAPPING);
  const { url } = await starting;
  const connection = await connect({ servers: url });
  context.onTestFinished(() => connection.close());
  return {
    url,
    connection,
    manager: await jetstreamManager(connection),
    send: (items: object[]) => lastValueFrom(from(items).pipe(toNats(url, { stream }))),
    read: (count: number) => lastValueFrom(fromNats(url, { stream }).pipe(take(count), toArray())),
    work(graph = runningSum(), options: Partial<WorkerOptions> = {}) {
      const controller = new AbortController();
      const held = new Set<number>();
      const onStatus = ({ state, partition }) => (state === 'claimed' ? held.add(partition) : held.delete(partition));
      const ended = runWorker(url, graph, { stream, signal: controller.signal, onStatus, ...options });
      const stop = () => {
        controller.abort();
        return ended;
      };
      context.onTestFinished(() => stop().catch(() => {}));
      return { held, ended, stop };
    },
  };
}

const byPlant = (outputs: NatsMessage[]) =>
  Object.fromEntries(
    outputs.map(({ plant }) => [plant, outputs.filter(other => other.plant === plant).map(({ value }) => value)]),
  );

test('an id with dots, wildcards or spaces stays one id, also when plants must be unloaded', async context => {
  const { send, work, read } = await fleet(context, 'ids');
  const ids = ['a', 'a.b', 'a=2Eb', 'a.*', '*', '>', 'a b', '$KV', 'Öl/1\r\n', '.'];
  work(runningSum(), { limit: 1 });
  for (const n of [1, 2, 3]) {
    await send(ids.map(plant => ({ plant, n })));
    await read(n * ids.length);
  }
  expect(byPlant(await read(30))).toEqual(Object.fromEntries(ids.map(id => [id, [1, 3, 6]])));
});

test('workers that join and leave share the partitions evenly, and plants keep their state', async context => {
  const { send, work, read } = await fleet(context, 'shares');
  const round = () => send(Array.from({ length: 40 }, (_, plant) => ({ plant, n: 1 })));
  const workers = [work()];
  const settled = (shares: string) => until(shares, () => `${workers.map(({ held }) => held.size).sort()}` === shares);
  await Promise.all([round(), settled('16')]);
  workers.push(work(), work());
  await Promise.all([round(), settled('5,5,6')]);
  await Promise.all([round(), workers.shift()?.stop()]);
  await Promise.all([round(), settled('8,8')]);
  expect(Object.values(byPlant(await read(160)))).toEqual(Array(40).fill([1, 2, 3, 4]));
});

test('a message is acknowledged only once a checkpoint holds its effect', async context => {
  const { send, work, read, manager, connection } = await fleet(context, 'acks');
  const acknowledged: string[] = [];
  connection.subscribe('$JS.ACK.acks.>', { callback: (_, { subject }) => acknowledged.push(subject.split('.')[5]) });
  const saved = async () => (await manager.streams.info('KV_acks-checkpoints')).state.messages;
  const worker = work(runningSum(), { checkpointInterval: 600_000 });
  await send([1, 2].map(n => ({ plant: 'a', n })));
  await read(2);
  expect([await saved(), acknowledged]).toEqual([0, []]);
  await worker.stop();
  expect([await saved(), acknowledged]).toEqual([1, ['2']]);
});

test('a worker whose lease another has taken can neither save progress nor acknowledge', async context => {
  const { url, work, read, connection } = await fleet(context, 'fenced');
  await lastValueFrom(from([{ plant: 'a', n: 1 }]).pipe(toNats(url, { stream: 'fenced', partitions: 1 })));
  const news: string[] = [];
  const worker = work(runningSum(), { checkpointInterval: 600_000, onStatus: ({ message }) => news.push(message) });
  await read(1);
  const owners = await new Kvm(connection).open('fenced-owners');
  const taken = { ...(await owners.get('partition.0'))?.json<object>(), owner: 'another' };
  await owners.put('partition.0', JSON.stringify(taken));
  await worker.stop();
  expect(news.at(-1)).toMatch(/^Partition 0 lost: wrong last sequence/);
  expect((await owners.get('partition.0'))?.json()).toEqual({ ...taken, sequence: 0 });
});

test('a worker with another model is refused by name, before it takes anything', async context => {
  const { send, work, read } = await fleet(context, 'models');
  const first = work();
  await send([{ plant: 'north', n: 1 }]);
  await read(1);
  await first.stop();
  const other = work(runningSum('other'));
  await expect(other.ended).rejects.toMatchObject({
    code: 'CHECKPOINT_MISMATCH',
    message: 'Plant "north": The checkpoint was made with another model or other settings for runningSum.',
  });
  expect(other.held.size).toBe(0);
});

test("a stream of the user's own is read as it is, and its bad messages are skipped", async context => {
  const { work, read, manager, connection } = await fleet(context, 'own');
  await manager.streams.add({ name: 'own', subjects: ['site.>'] });
  const drops: Drop[] = [];
  work(runningSum(), { onDrop: drop => drops.push(drop) });
  for (const payload of ['{"n":1}', '{"n', '{}', '{"n":2}'])
    await jetstream(connection).publish('site.north.7', payload);
  expect(byPlant(await read(2))).toEqual({ 'north.7': [1, 3] });
  expect(drops.map(({ reason }) => reason)).toEqual(['malformed', 'failed']);
});

test("the server's own partition mapping agrees with ours", async context => {
  const { send, manager, connection } = await fleet(context, 'mapped');
  const plants = Array.from({ length: 50 }, (_, i) => `pump-${i}`);
  await send(plants.map(plant => ({ plant })));
  for (const plant of plants) await jetstream(connection).publish(`raw.${plant}`, '{}');
  const { state } = await manager.streams.info('mapped', { subjects_filter: '>' });
  expect(Object.values(state.subjects ?? {})).toEqual(Array(50).fill(2));
});

test('what a timer emits is published, and an output that is too large is reported', async context => {
  const { send, work, read } = await fleet(context, 'timers');
  const drops: Drop[] = [];
  work(
    pipe(
      delay(1),
      map(({ value }) => 'x'.repeat(value.n)),
    ),
    { onDrop: drop => drops.push(drop), checkpointInterval: 600_000 },
  );
  await send([2 ** 20, 1].map(n => ({ plant: 'a', n })));
  expect(byPlant(await read(1))).toEqual({ a: ['x'] });
  expect(drops).toMatchObject([{ reason: 'failed', message: expect.stringContaining("server's limit") }]);
});

test('the records of format 1 are resumed', async context => {
  const { work, read, manager, connection } = await fleet(context, 'stored');
  const fixture = JSON.parse(readFileSync(new URL('fixtures/worker-state.json', import.meta.url), 'utf8'));
  await manager.streams.add({ name: 'stored', subjects: ['stored.*'] });
  for (const n of [1, 2, 3]) await jetstream(connection).publish('stored.a', JSON.stringify({ n }));
  for (const { bucket, key, value } of fixture)
    await (await new Kvm(connection).create(bucket)).put(key, JSON.stringify(value));
  work();
  expect(byPlant(await read(1))).toEqual({ a: [103] });
});

test('a stream that does not fit, a full stream and a missing id are named', async context => {
  const { url, send, work, manager } = await fleet(context, 'misfit');
  await expect(send([{}])).rejects.toThrow("A plant's id is missing");
  await expect(work(runningSum(), { partitions: 4 }).ended).rejects.toThrow('already has 16 partitions, not 4');
  await manager.streams.update('misfit', { max_msgs: 1, discard: 'new' });
  await expect(send([{ plant: 1 }, { plant: 1 }])).rejects.toThrow('The server refused a message: maximum messages');
  await manager.streams.add({ name: 'queue', subjects: ['queue.*'], retention: 'workqueue' });
  await expect(runWorker(url, runningSum(), { stream: 'queue' })).rejects.toThrow('has workqueue retention');
});

test('a token is used, and a wrong one is refused without being shown', async context => {
  const server = await startNats(needProgram(context, 'nats-server'), 'authorization { token: "right" }');
  context.onTestFinished(server.stop);
  const send = (url: string, token?: string) =>
    lastValueFrom(from([{ plant: 1 }]).pipe(toNats(url, { stream: 'a', token })));
  expect(await send(server.url, 'right')).toEqual({ plant: 1 });
  await expect(send(server.url.replace('//', '//hunter2@'))).rejects.toMatchObject({
    message: `Cannot connect to ${server.url}: Authorization Violation.`,
  });
});
