import mqtt from 'mqtt';
import type { Drop } from 'residua';
import { fromMqtt, type MqttMessage, toMqtt } from 'residua/mqtt';
import { from, lastValueFrom, of, range, Subject, take, toArray } from 'rxjs';
import { expect, type TestContext, test } from 'vitest';
import { needProgram } from '../support/needs.js';
import { startMosquitto, until } from '../support/servers.js';

async function startBroker(context: TestContext) {
  const broker = await startMosquitto(needProgram(context, 'mosquitto'));
  context.onTestFinished(broker.stop);
  async function listen(options: Parameters<typeof fromMqtt>[1], most = Number.POSITIVE_INFINITY) {
    const messages: MqttMessage[] = [];
    const statuses: string[] = [];
    const subscription = fromMqtt(broker.url, { ...options, onStatus: ({ message }) => statuses.push(message) })
      .pipe(take(most))
      .subscribe(message => messages.push(message));
    context.onTestFinished(() => subscription.unsubscribe());
    await until('the subscription', () => statuses.length + messages.length > 0);
    const values = async (count: number) => {
      await until(`${count} messages`, () => messages.length >= count);
      return messages.map(({ value }) => value);
    };
    return { messages, statuses, subscription, values };
  }
  return { broker, listen, url: broker.url };
}

test('a bad payload is reported and skipped, and the stream goes on', async context => {
  const { url, listen } = await startBroker(context);
  const drops: Drop[] = [];
  const { messages, values } = await listen({ topic: 'site/+/data', onDrop: drop => drops.push(drop) });
  const client = await mqtt.connectAsync(url);
  for (const payload of ['{"a":', Buffer.from([0xff]), '', Buffer.alloc(2 ** 21), '{"a":1}']) {
    await client.publishAsync('site/7/data', payload, { qos: 1 });
  }
  await client.endAsync();
  await values(1);
  expect(messages).toEqual([{ topic: 'site/7/data', wildcards: ['7'], value: { a: 1 }, t: expect.any(Number) }]);
  expect(drops.map(({ total, reason }) => `${total} ${reason}`)).toEqual([1, 2, 3, 4].map(n => `${n} malformed`));
});

test('a named session goes on from just where its last subscriber left', async context => {
  const { broker, url, listen } = await startBroker(context);
  const session = { topic: 'count', clientId: 'named' };
  const first = await listen(session, 30);
  await lastValueFrom(range(0, 100).pipe(toMqtt(url, { topic: 'count', retain: true })));
  await broker.running.says(/Client named disconnected/);
  const second = await listen(session);
  await lastValueFrom(of(100).pipe(toMqtt(url, { topic: 'count' })));
  expect([...(await first.values(30)), ...(await second.values(71))]).toEqual([...Array(101).keys()]);
});

test('a session without a name is ended, so the broker keeps nothing for it', async context => {
  const { broker, url, listen } = await startBroker(context);
  (await listen({ topic: 'count' })).subscription.unsubscribe();
  await broker.running.says(/as (residua\w+) \(p2, c1[\s\S]*Client \1 disconnected/);
  const clientId = /as (residua\w+)/.exec(broker.running.stderr)?.[1];
  const client = mqtt.connect(url, { clientId, clean: false });
  expect(await new Promise(resolve => client.once('connect', resolve))).toMatchObject({ sessionPresent: false });
  await client.endAsync();
});

test('while the reader is not ready, the messages wait with the broker', async context => {
  const { url, listen } = await startBroker(context);
  let open = () => {};
  const gate = new Promise<void>(resolve => (open = resolve));
  const { messages, values } = await listen({ topic: 'count', ready: () => gate });
  await lastValueFrom(range(0, 200).pipe(toMqtt(url, { topic: 'count' })));
  expect(messages).toEqual([]);
  open();
  expect(await values(200)).toEqual([...Array(200).keys()]);
});

test('a sink holds its items while the broker is away, and a source says that its session was lost', async context => {
  const { broker, url, listen } = await startBroker(context);
  const { statuses } = await listen({ topic: 'other' });
  const items = new Subject<number>();
  const connections: string[] = [];
  const sent = lastValueFrom(
    items.pipe(toMqtt(url, { topic: 'count', onStatus: ({ state }) => connections.push(state) }), toArray()),
  );
  await until('the sink', () => connections.length > 0);
  await broker.restart('SIGKILL', async () => from([1, 2, 3]).subscribe(items));
  expect(await sent).toEqual([1, 2, 3]);
  await until('the news', () => statuses.some(status => status.includes('The broker lost the session')));
});

test('a sink fails on an item that it cannot send, on too many items, and on a broker that is not there', async context => {
  const { broker, url } = await startBroker(context);
  const send = (items: unknown[], options) => lastValueFrom(from(items).pipe(toMqtt(url, { topic: 'a', ...options })));
  await expect(send([1n], {})).rejects.toMatchObject({ code: 'INVALID_MESSAGE' });
  await expect(send(['#'], { topic: item => `a/${item}` })).rejects.toThrow('holds a wildcard');
  await expect(send([1, 2, 3], { limit: 2 })).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  await broker.stop();
  await expect(send([1], {})).rejects.toThrow(`Cannot connect to ${url}: connect ECONNREFUSED`);
});
