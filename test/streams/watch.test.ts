import { readdirSync, readFileSync } from 'node:fs';
import { fromMqtt, toMqtt } from 'residua/mqtt';
import { from, lastValueFrom } from 'rxjs';
import { expect, type TestContext, test } from 'vitest';
import { needProgram } from '../support/needs.js';
import { type Started, startMosquitto, until } from '../support/servers.js';
import { asLines, fitted, parseLines, record, workbench } from './recording.js';

const { file, residua, finished, model, detected } = workbench();
const rows = record(600, 3, 195);
const samples = rows.map(({ sample }) => sample);
let detecting: Promise<unknown[]> | undefined;
const fromFile = () => (detecting ??= detected(rows));

const printed = (watch: Started, text: string) =>
  until(
    () => `${text}: ${watch.stderr}`,
    () => watch.stdout.includes(text),
  );

async function startBroker(context: TestContext, settings?: string) {
  const broker = await startMosquitto(needProgram(context, 'mosquitto'), settings);
  context.onTestFinished(broker.stop);
  return {
    broker,
    send: (topic: string, items: unknown[]) => lastValueFrom(from(items).pipe(toMqtt(broker.url, { topic }))),
    async watch(...flags: string[]) {
      const watch = residua(['watch', model, '--mqtt', broker.url, ...flags]);
      await watch.says(/Listening/);
      return watch;
    },
  };
}

test('a broker restart loses no message that the broker kept, and judges none twice', async context => {
  const { broker, send, watch } = await startBroker(context);
  const watching = await watch('--topic', 'tank', '--format', 'ndjson');
  await send('tank', samples.slice(0, 200));
  // Paused, so that the broker goes down with some messages in flight and many queued.
  watching.process.kill('SIGSTOP');
  await send('tank', samples.slice(200, 400));
  await broker.restart('SIGTERM');
  await send('tank', samples.slice(400));
  watching.process.kill('SIGCONT');
  await printed(watching, '"row":600');
  expect([await watching.stop('SIGTERM'), parseLines(watching.stdout)]).toEqual([0, await fromFile()]);
  expect(watching.stderr).toContain('No connection');
});

test('after SIGTERM in a burst, a restart with --state goes on as if nothing had happened', async context => {
  const { send, watch } = await startBroker(context);
  const flags = ['--topic', 'tank', '--format', 'ndjson', '--state', file('resumed.json')];
  const first = await watch(...flags);
  const sending = send('tank', samples.slice(0, 500));
  first.process.stdout?.once('data', () => first.stop('SIGTERM'));
  expect(await first.exited).toBe(0);
  await sending;
  await send('tank', samples.slice(500));
  const second = await watch(...flags);
  await printed(second, '"row":600');
  expect([await second.stop('SIGINT'), parseLines(first.stdout + second.stdout)]).toEqual([0, await fromFile()]);
  expect(readdirSync(file('.')).filter(name => name.endsWith('.tmp'))).toEqual([]);
});

test('an incident is printed and published as it opens, with its plant, and so is a silence', async context => {
  const { broker, send, watch } = await startBroker(context);
  const published: { type: string }[] = [];
  let listening = false;
  const reader = fromMqtt<{ type: string }>(broker.url, {
    topic: 'site/alarms',
    onStatus: () => (listening = true),
  }).subscribe(({ value }) => published.push(value));
  context.onTestFinished(() => reader.unsubscribe());
  await until('the reader', () => listening);

  const watching = await watch(
    '--topic',
    'site/#',
    '--publish',
    'site/alarms',
    '--silence',
    '300ms',
    '--fail-on-alarm',
  );
  await send('site/north 1', samples.slice(180, 196));
  await printed(watching, 'Plant "north 1": Silence');
  expect(watching.stdout).toMatch(/Plant "north 1": Incident 1 opens: 2024-03-01T00:03:15 \(row 16\).*\n +pressure/);
  expect(await watching.stop('SIGTERM')).toBe(1);
  expect(watching.stderr).not.toContain('malformed');
  const incidents = () => published.filter(({ type }) => type === 'incident');
  await until('both announcements', () => incidents().length === 2);
  const start = { row: 16, time: '2024-03-01T00:03:15' };
  expect(incidents()).toMatchObject(['open', 'ongoing'].map(status => ({ plant: 'north 1', id: 1, status, start })));
  expect(published).toContainEqual({ type: 'silence', plant: 'north 1', seconds: 0.3 });
});

test('of sequence numbers 1, 2, 2, 3, 5 and a bad line, four are judged, one is predicted and two are reported', async () => {
  const lines = [1, 2, 2, 3, 5]
    .map(seq => JSON.stringify({ ...samples[seq], seq }))
    .toSpliced(1, 0, '{"level": \x1b[2J', '');
  const { status, stdout, stderr } = await finished(['watch', model, '--format', 'ndjson'], lines.join('\r\n'));
  expect(
    parseLines(stdout)
      .slice(1)
      .map(({ time, score }) => [time.slice(-1), score !== null]),
  ).toEqual([
    ['2', true],
    ['3', true],
    ['4', false],
    ['5', true],
  ]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/On line 2, the payload is not JSON[\s\S]*Dropped: 1 malformed, 1 duplicate\./),
  ]);
});

test('the state is saved while it runs, and refused for another model without being harmed', async () => {
  const state = file('running.json');
  const watching = residua(['watch', model, '--state', state, '--format', 'ndjson']);
  watching.process.stdin?.write(asLines(samples.slice(0, 200)));
  await printed(watching, '"row":200');
  await until('a checkpoint', () => readFileSync(state, 'utf8').includes('{\\"rows\\":200}'));
  await watching.stop('SIGKILL');

  const other = await finished(['watch', file('other.json', JSON.stringify(fitted(9))), '--state', state]);
  expect([other.status, other.stderr]).toEqual([
    2,
    expect.stringMatching(/running\.json: .*another model.* for monitor/),
  ]);
  const { stdout } = await finished(
    ['watch', model, '--state', state, '--format', 'ndjson'],
    asLines(samples.slice(190)),
  );
  expect(parseLines(watching.stdout + stdout)).toEqual(await fromFile());
});
