import { findProgram } from '../../../test/support/needs.js';
import { startMosquitto, startNats } from '../../../test/support/servers.js';

const STARTERS = { mosquitto: startMosquitto, 'nats-server': startNats };

export async function withServer(name: keyof typeof STARTERS, bench: (url: string) => Promise<void>): Promise<void> {
  const program = findProgram(name);
  if (!program) return console.log(`${name} is not installed, so its part is left out.\n`);
  const server = await STARTERS[name](program);
  await bench(server.url).finally(server.stop);
}
