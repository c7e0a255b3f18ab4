import { dropDuplicates, monitor, reorder, simulatedClock } from 'residua';
import { toMqtt } from 'residua/mqtt';
import { fromNats, toNats } from 'residua/nats';
import { from, lastValueFrom, map, mergeMap, take, timer, toArray } from 'rxjs';
import { beforeAll, expect, test } from 'vitest';
import { needProgram } from '../support/needs.js';
import { startMosquitto, startNats, until } from '../support/servers.js';
import { asLines, columns, fitted, parseLines, record, workbench } from './recording.js';

const { residua, finished, model, detected } = workbench();
const rows = record(300, 2, 150);
const samples = rows.map(({ sample }) => sample);
let fromFile: { score: number; alarm: boolean }[];

beforeAll(async () => {
  fromFile = await detected(rows);
  expect(fromFile).toHaveLength(300);
  expect(fromFile[150]).toMatchObject({ alarm: true, suspects: expect.arrayContaining(['pressure']) });
});

test('on the simulated clock, delayed and repeated, a recording gets the verdicts of its file', () => {
  const clock = simulatedClock({ start: rows[0].t });
  const scores: unknown[] = [];
  from([...rows, ...rows])
    .pipe(
      mergeMap((row, i) => timer(row.t - clock.now() + ((i * 7919) % 3001), clock).pipe(map(() => row))),
      dropDuplicates({ onDrop() {} }),
      reorder({ lateness: 3000 }),
      monitor(fitted()),
    )
    .subscribe(({ score }) => scores.push(score));
  clock.advanceTo(rows[299].t + 4000);
  expect(scores).toEqual(fromFile.map(({ score }) => score));
});

test('on standard input, a recording gets the verdicts of its file', async () => {
  const { stdout, status } = await finished(['watch', model, '--format', 'ndjson'], asLines(samples));
  expect([status, parseLines(stdout)]).toEqual([0, fromFile]);
});

test('through Mosquitto, by sample or by sensor, a recording gets the verdicts of its file', async context => {
  const broker = await startMosquitto(needProgram(context, 'mosquitto'));
  context.onTestFinished(broker.stop);
  const watches = ['tank', 'sensors/#'].map(topic =>
    residua(['watch', model, '--mqtt', broker.url, '--topic', topic, '--format', 'ndjson']),
  );
  for (const watch of watches) await watch.says(/Listening/);

  const readings = samples.flatMap(sample => columns.map(name => ({ name, time: sample.time, value: sample[name] })));
  await lastValueFrom(from(samples).pipe(toMqtt(broker.url, { topic: 'tank' })));
  await lastValueFrom(from(readings).pipe(toMqtt(broker.url, { topic: ({ name }) => `sensors/${name}` })));
  for (const watch of watches) {
    await until(
      () => `300 verdicts: ${watch.stderr}`,
      () => watch.stdout.includes('"row":300'),
    );
    expect([await watch.stop('SIGTERM'), parseLines(watch.stdout)]).toEqual([0, fromFile]);
  }
});

test('through NATS, a recording gets the verdicts of its file', async context => {
  const server = await startNats(needProgram(context, 'nats-server'));
  context.onTestFinished(server.stop);
  const stream = 'tanks';
  const worker = residua(['worker', model, '--nats', server.url, '--stream', stream, '--output', 'verdicts']);

  await lastValueFrom(from(samples.map(sample => ({ ...sample, plant: 'a' }))).pipe(toNats(server.url, { stream })));
  const outputs = await lastValueFrom(fromNats(server.url, { stream }).pipe(take(300), toArray()));
  expect(outputs.map(({ value }) => value)).toEqual(fromFile.map(line => ({ type: 'verdict', plant: 'a', ...line })));
  expect(await worker.stop('SIGTERM')).toBe(0);
});
