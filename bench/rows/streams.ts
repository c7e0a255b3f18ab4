// Live streams through real servers on loopback: rate beside an idle consumer, delay, and memory.
// RESIDUA_BENCH_SCALE=0.1 makes the backlogs a tenth as long.
import { findProgram } from '../../test/support/needs.js';
import { startMosquitto, startNats } from '../../test/support/servers.js';
import { benchMqtt } from '../support/streams/mqtt.js';
import { benchNats } from '../support/streams/nats.js';

const scale = Number(process.env.RESIDUA_BENCH_SCALE ?? 1);

for (const [name, start, bench] of [
  ['mosquitto', startMosquitto, benchMqtt],
  ['nats-server', startNats, benchNats],
] as const) {
  const program = findProgram(name);
  if (!program) {
    console.log(`${name} is not installed, so its part is left out.\n`);
    continue;
  }
  const server = await start(program);
  await bench(server.url, scale).finally(server.stop);
}
