import mqtt from 'mqtt';
import { perPlant } from 'residua';
import { fromMqtt, toMqtt } from 'residua/mqtt';
import { from, lastValueFrom, map, Subject, take, tap, toArray } from 'rxjs';
import { liveMegabytes, PACED, printDelays, printRates, type Rate, Stopwatch, sendPaced } from './measures.js';
import { findIncidents, judge, type Telemetry, telemetry } from './workload.js';

const topic = 'tanks/+';
const publish = (url: string) => toMqtt<Telemetry>(url, { topic: ({ plant }) => `tanks/${plant}` });
const withPlant = map(({ value, t }: { value: Telemetry; t: number }) => ({ value, t, plant: value.plant }));

/** Leaves the messages waiting in a session, so that the publisher's speed plays no part. */
async function backlog(url: string, messages: number): Promise<string> {
  const clientId = 'backlog';
  const client = await mqtt.connectAsync(url, { clientId, clean: false });
  await client.subscribeAsync(topic, { qos: 1 });
  await client.endAsync();
  await lastValueFrom(from(Array.from({ length: messages }, (_, i) => telemetry(i, 1000))).pipe(publish(url)));
  return clientId;
}

async function doNothing(url: string, messages: number): Promise<Rate> {
  const watch = new Stopwatch(messages);
  const client = mqtt.connect(url, { clientId: await backlog(url, messages), clean: false }).on('message', watch.tick);
  await watch.done;
  const rate = watch.read();
  await client.endAsync();
  return rate;
}

async function work(url: string, messages: number): Promise<Rate> {
  const watch = new Stopwatch(messages);
  const source = fromMqtt<Telemetry>(url, { topic, clientId: await backlog(url, messages) });
  await lastValueFrom(source.pipe(tap(watch.tick), take(messages), withPlant, perPlant(findIncidents)), {
    defaultValue: null,
  });
  return watch.read();
}

/** What one process holds for a fleet. No broker is needed for that, since the client buffers nothing. */
export function printMemory(messages: number): void {
  console.log(`perPlant, live memory after each fifth of ${messages.toLocaleString('en')} messages`);
  for (const plants of [1000, 10_000]) {
    const before = liveMegabytes();
    const sizes: string[] = [];
    const source = new Subject<{ value: Telemetry; t: number }>();
    source.pipe(withPlant, perPlant(findIncidents)).subscribe();
    for (let t = 1; t <= messages; t++) {
      source.next({ value: telemetry(t, plants), t });
      if (t % (messages / 5) === 0) sizes.push((liveMegabytes() - before).toFixed(1));
    }
    source.complete();
    console.log(`  ${plants.toLocaleString('en').padStart(6)} plants: ${sizes.join(', ')} MB`);
  }
  console.log();
}

export async function benchMqtt(url: string): Promise<void> {
  const samples = new Subject<Telemetry>();
  samples.pipe(publish(url)).subscribe();
  const delays = fromMqtt<Telemetry>(url, { topic, onStatus: () => sendPaced(samples) }).pipe(
    withPlant,
    perPlant(judge),
    map(({ sent = 0 }) => performance.now() - sent),
  );
  printDelays(
    'MQTT, from sending a sample to its verdict, at 1,000 messages/s',
    await lastValueFrom(delays.pipe(take(PACED.messages), toArray())),
  );

  const messages = 90_000;
  await printRates(`MQTT, a backlog of ${messages.toLocaleString('en')} messages from 1,000 plants; the aim is 0.50`, {
    'the client, acknowledging and doing nothing': () => doNothing(url, messages),
    'fromMqtt and perPlant, finding incidents': () => work(url, messages),
  });
}
