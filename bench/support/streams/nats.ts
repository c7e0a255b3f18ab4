import { jetstream, jetstreamManager } from '@nats-io/jetstream';
import { connect, type NatsConnection } from '@nats-io/transport-node';
import type { PlantGraph } from 'residua';
import { fromNats, type NatsMessage, runWorker, toNats } from 'residua/nats';
import { lastValueFrom, map, of, pipe, Subject, take, tap, toArray } from 'rxjs';
import { partitionOf } from '../../../packages/io/src/nats/plant-token.js';
import { liveMegabytes, PACED, printDelays, printRates, type Rate, Stopwatch, sendPaced } from './measures.js';
import { findIncidents, judge, type Telemetry, telemetry } from './workload.js';

type Graph = PlantGraph<NatsMessage<Telemetry>, unknown>;

const verdicts = pipe(
  judge,
  map(({ k, score, alarm, sent }) => ({ k, score, alarm, sent })),
);

/** Without waiting for each acknowledgement, as `toNats` would, since that takes longer than all that is measured. */
async function fill(url: string, stream: string, messages: number, plants: number): Promise<void> {
  await lastValueFrom(of(telemetry(0, plants)).pipe(toNats(url, { stream })));
  const connection = await connect({ servers: url });
  for (let i = 1; i < messages; i++) {
    const item = telemetry(i, plants);
    const [subject, payload] = [
      `residua.${stream}.in.${partitionOf(item.plant, 16)}.${item.plant}`,
      JSON.stringify(item),
    ];
    if (i % 2000 === 0) await jetstream(connection).publish(subject, payload);
    else connection.publish(subject, payload);
  }
  await connection.drain();
}

async function doNothing(
  connection: NatsConnection,
  stream: string,
  messages: number,
  acknowledge: boolean,
): Promise<Rate> {
  const manager = await jetstreamManager(connection);
  const { name } = await manager.consumers.add(stream, {
    ack_policy: acknowledge ? 'explicit' : 'none',
    max_ack_pending: acknowledge ? -1 : undefined,
  });
  const consumer = await jetstream(connection).consumers.get(stream, name);
  const watch = new Stopwatch(messages);
  const delivered = await consumer.consume({ max_messages: 2000 });
  watch.done.then(() => delivered.stop());
  for await (const message of delivered) {
    if (acknowledge) message.ack();
    watch.tick();
  }
  await connection.flush();
  const rate = watch.read();
  await consumer.delete();
  return rate;
}

/** From the first message until the last checkpoint is stored. Afterwards the stream is as if never read. */
async function work(
  connection: NatsConnection,
  url: string,
  stream: string,
  messages: number,
  graph: Graph,
  each = (): void => {},
): Promise<Rate> {
  const watch = new Stopwatch(messages);
  const stop = new AbortController();
  watch.done.then(() => stop.abort());
  const counted = tap<NatsMessage<Telemetry>>(() => {
    watch.tick();
    each();
  });
  await runWorker<Telemetry>(url, (source, plant) => graph(counted(source), plant), { stream, signal: stop.signal });
  const rate = watch.read();
  const { streams } = await jetstreamManager(connection);
  for (const name of [`${stream}-out`, `KV_${stream}-owners`, `KV_${stream}-checkpoints`]) await streams.delete(name);
  return rate;
}

async function printDelay(url: string): Promise<void> {
  const stream = 'paced';
  const stop = new AbortController();
  const samples = new Subject<Telemetry>();
  let claimed = 0;
  const onStatus = ({ state }: { state: string }): unknown =>
    state === 'claimed' && ++claimed === 16 && sendPaced(samples);
  samples.pipe(toNats(url, { stream })).subscribe();
  const working = runWorker(url, verdicts, { stream, signal: stop.signal, onStatus });
  const delays = fromNats<{ sent: number }>(url, { stream }).pipe(map(({ value }) => performance.now() - value.sent));
  printDelays(
    'NATS, from sending a sample to reading its stored verdict, at 1,000 messages/s',
    await lastValueFrom(delays.pipe(take(PACED.messages), toArray())),
  );
  stop.abort();
  await working;
}

export async function benchNats(url: string): Promise<void> {
  const connection = await connect({ servers: url });
  const some = 200_000;
  await fill(url, 'small', some, 1000);
  await printRates(`NATS, a backlog of ${some.toLocaleString('en')} messages from 1,000 plants; the aim is 0.50`, {
    'the client, acknowledging and doing nothing': () => doNothing(connection, 'small', some, true),
    'the client, not even acknowledging': () => doNothing(connection, 'small', some, false),
    'runWorker, publishing incidents': () => work(connection, url, 'small', some, findIncidents),
    'runWorker, publishing every verdict': () => work(connection, url, 'small', some, verdicts),
  });
  await connection.close();
  await printDelay(url);
}

export async function benchNatsMemory(url: string): Promise<void> {
  const connection = await connect({ servers: url });
  const million = 1_000_000;
  console.log(`NATS, a worker's live memory after each fifth of ${million.toLocaleString('en')} messages`);
  for (const plants of [1000, 10_000]) {
    const stream = `memory-${plants}`;
    await fill(url, stream, million, plants);
    const before = liveMegabytes();
    const sizes: string[] = [];
    let seen = 0;
    const { perSecond } = await work(connection, url, stream, million, findIncidents, () => {
      if (++seen % (million / 5) === 0) sizes.push((liveMegabytes() - before).toFixed(1));
    });
    const rate = `${Math.round(perSecond).toLocaleString('en')} messages/s`;
    console.log(`  ${plants.toLocaleString('en').padStart(6)} plants: ${sizes.join(', ')} MB, at ${rate}`);
    await (await jetstreamManager(connection)).streams.delete(stream);
  }
  console.log();
  await connection.close();
}
