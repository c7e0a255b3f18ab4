import { setTimeout as sleep } from 'node:timers/promises';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { Random } from 'residua';
import { fromNats, toNats } from 'residua/nats';
import { lastValueFrom, Subject } from 'rxjs';
import { afterAll, expect, type TestContext, test, vi } from 'vitest';
import { needProgram } from '../support/needs.js';
import { deep } from '../support/runs.js';
import { type Server, type Started, startNats, until } from '../support/servers.js';
import { record, workbench } from './recording.js';

const { residua, model } = workbench();
const [PLANTS, ROWS] = [200, 60];
const fleet = Array.from({ length: PLANTS }, (_, i) => record(ROWS, 100 + i, 5 + (i % 40)));
const random = new Random(deep ? Date.now() : 1);

// They take seconds, but start a dozen processes, which a busy machine makes slow.
vi.setConfig({ testTimeout: 400_000 });
afterAll(() => vi.resetConfig());

let starting: Promise<Server> | undefined;
afterAll(async () => (await starting)?.stop());

async function withManager<Result>({ url }: Server, use: (manager) => Promise<Result>): Promise<Result> {
  const connection = await connect({ servers: url });
  return use(await jetstreamManager(connection)).finally(() => connection.close());
}

/** A stream, with a way to start workers on it, feed it and collect what comes out. */
async function trial(context: TestContext, stream: string, checkpointInterval = '300ms') {
  starting ??= startNats(needProgram(context, 'nats-server'));
  const server = await starting;
  const flags = [
    '--nats',
    server.url,
    '--stream',
    stream,
    '--lease',
    '1500ms',
    '--checkpoint-interval',
    checkpointInterval,
  ];
  const workers: Started[] = [];
  const outputs: Record<string, { type: string; row?: number }[]> = {};
  let verdicts = 0;
  let fed = 0;
  const samples = new Subject<object>();
  const stored = lastValueFrom(samples.pipe(toNats(server.url, { stream })));
  const reading = fromNats<{ type: string }>(server.url, { stream }).subscribe(({ plant, value }) => {
    outputs[plant] ??= [];
    outputs[plant].push(value);
    if (value.type === 'verdict') verdicts++;
  });
  context.onTestFinished(async () => {
    reading.unsubscribe();
    await Promise.all(workers.map(worker => worker.stop()));
  });

  async function hire(): Promise<Started> {
    const worker = residua(['worker', model, ...flags]);
    workers.push(worker);
    await worker.says(/claimed/);
    return worker;
  }
  function feed(rows: number): void {
    for (const end = Math.min(ROWS, fed + rows); fed < end; fed++) {
      for (const [i, plant] of fleet.entries()) samples.next({ plant: `site.${i} *>`, ...plant[fed].sample });
    }
  }
  const caughtUp = () =>
    until(
      () => `${PLANTS * fed} verdicts, not ${verdicts}:\n${workers.map(({ stderr }) => stderr).join('\n')}`,
      () => verdicts >= PLANTS * fed,
    );

  /** Feeds some rows, and resolves at a random moment while they are being judged. */
  async function busy(rows: number): Promise<void> {
    const moment = PLANTS * (fed + 0.6 * rows * random.uniform());
    feed(rows);
    await until('work to begin', () => verdicts > moment);
  }
  /** Feeds the rest, stops the workers, and gives every output that the server holds. */
  async function finish() {
    feed(ROWS);
    samples.complete();
    await stored;
    await caughtUp();
    const alive = workers.filter(({ process }) => !process.signalCode);
    expect(await Promise.all(alive.map(worker => worker.stop('SIGTERM')))).toEqual(alive.map(() => 0));
    const { state } = await withManager(server, manager => manager.streams.info(`${stream}-out`));
    await until('the last outputs', () => Object.values(outputs).flat().length === state.messages);
    return outputs;
  }
  return { server, hire, feed, busy, caughtUp, finish };
}

let calm: Promise<unknown> | undefined;
function undisturbed(context: TestContext): Promise<unknown> {
  calm ??= trial(context, 'calm').then(async ({ hire, finish }) => {
    await hire();
    const outputs = await finish();
    expect(Object.keys(outputs)).toHaveLength(PLANTS);
    for (const own of Object.values(outputs)) {
      expect(own.flatMap(({ row }) => row ?? [])).toEqual(Array.from({ length: ROWS }, (_, k) => k + 1));
      expect(own.some(({ type }) => type === 'incident')).toBe(true);
    }
    return outputs;
  });
  return calm;
}

test('killing workers with SIGKILL at random moments loses no verdict and doubles none', async context => {
  const expected = await undisturbed(context);
  const { hire, busy, finish } = await trial(context, 'killed');
  const workers = await Promise.all([hire(), hire(), hire()]);
  for (const victim of workers) {
    await busy(15);
    await victim.stop('SIGKILL');
    await hire();
  }
  expect(await finish()).toEqual(expected);
});

test('a worker that is paused past its lease is fenced, and changes nothing when it wakes', async context => {
  const expected = await undisturbed(context);
  const { hire, busy, feed, caughtUp, finish } = await trial(context, 'paused');
  const [sleeper] = await Promise.all([hire(), hire(), hire()]);
  await busy(20);
  sleeper.process.kill('SIGSTOP');
  feed(10);
  await caughtUp();
  feed(15);
  sleeper.stderr = '';
  sleeper.process.kill('SIGCONT');
  await sleeper.says(/Partition \d+ lost/);
  expect(await finish()).toEqual(expected);
});

test('restarting the server, in good order or by SIGKILL, loses no verdict and doubles none', async context => {
  const expected = await undisturbed(context);
  const { server, hire, busy, finish } = await trial(context, 'restarted');
  const workers = await Promise.all([hire(), hire(), hire()]);
  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    await busy(20);
    await server.restart(signal);
  }
  expect(await finish()).toEqual(expected);
  for (const { stderr } of workers) expect(stderr).toContain('No connection');
});

test('a takeover doubles nothing even after the server has forgotten the message ids', async context => {
  const expected = await undisturbed(context);
  const { server, hire, feed, caughtUp, finish } = await trial(context, 'forgotten', '20min');
  const first = await hire();
  await withManager(server, manager => manager.streams.update('forgotten-out', { duplicate_window: 100e6 }));
  feed(30);
  await caughtUp();
  await first.stop('SIGKILL');
  await sleep(300);
  await hire();
  expect(await finish()).toEqual(expected);
});
