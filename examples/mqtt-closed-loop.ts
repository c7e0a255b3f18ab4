// A paced tank and its defence run as two processes joined by MQTT, and the watermark catches a replay.
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { Aedes } from 'aedes';
import {
  type Drive,
  designLqz,
  designShapedWatermark,
  dropDuplicates,
  kalmanFilter,
  quadrupleTank,
  replayAttack,
  replayDetector,
  shapedWatermark,
  stateFeedback,
  wallClock,
} from 'residua';
import { fromMqtt, toMqtt } from 'residua/mqtt';
import { delay, first, lastValueFrom, map, merge, Subject, take, takeWhile, tap } from 'rxjs';

const tank = quadrupleTank();
const quick = process.argv.includes('--quick');
const [replayFrom, lastStep] = [quick ? 50 : 200, 600];

/** The tank takes a step one period after each command, and an attacker sits between it and the broker. */
function runTank(url: string): void {
  const switchedOn = new Subject<Drive>();
  const commands = fromMqtt<Drive & { k: number; last: boolean }>(url, {
    topic: 'tank/command',
    onStatus: () => switchedOn.next({}),
  }).pipe(
    map(({ value }) => value),
    dropDuplicates({ by: 'k' }),
  );
  merge(switchedOn.pipe(take(1)), commands)
    .pipe(
      takeWhile(drive => !('last' in drive && drive.last)),
      delay(tank.period, wallClock({ speed: quick ? 1000 : 50 })),
      tank,
      replayAttack({ record: [10, replayFrom - 10], from: replayFrom }),
      map(({ k, y, u }) => ({ k, y, u })),
      // Retained, so that the first reading waits for the defence to connect.
      toMqtt(url, { topic: 'tank/readings', retain: true }),
    )
    .subscribe();
}

/** The same operators as in a simulation. The key never leaves this process. */
function runDefence(url: string) {
  const design = designLqz(tank.model, { Q: 10, R: 1 });
  const watermark = designShapedWatermark(tank.model, design, { extraCost: 0.24, boost: 4 });
  const frames = fromMqtt<{ k: number; y: number[]; u: number[] }>(url, { topic: 'tank/readings' }).pipe(
    map(({ value }) => value),
    dropDuplicates({ by: 'k' }),
    kalmanFilter(tank.model, { steady: true }),
    stateFeedback(design.K),
    shapedWatermark(watermark, { key: randomUUID() }),
    replayDetector({ falseAlarmRate: 1e-9 }),
    tap(({ k, score }) => k % 50 === 0 && console.log(`step ${k}: score ${score?.toFixed(2)}`)),
  );
  return lastValueFrom(
    frames.pipe(
      map(({ k, command, alarm }) => ({ k, command, alarm, last: alarm || k === lastStep })),
      toMqtt(url, { topic: 'tank/command' }),
      first(({ last }) => last),
    ),
  );
}

if (process.argv[2] === 'tank') runTank(process.argv[3]);
else {
  const broker = await Aedes.createBroker();
  const server = createServer({ noDelay: true }, broker.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `mqtt://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const plant = fork(fileURLToPath(import.meta.url), ['tank', url, ...process.argv.slice(2)]);

  const [{ k, alarm }] = await Promise.all([runDefence(url), once(plant, 'exit')]);
  console.log(alarm ? `The replay began at step ${replayFrom}, and the alarm came at step ${k}.` : 'No alarm.');
  server.close();
  broker.close();
}
