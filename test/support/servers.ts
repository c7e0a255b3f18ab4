import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `check` gives something truthy. The limit is only there so that a failure ends. */
export async function until<Value>(
  what: string | (() => string),
  check: () => Value | Promise<Value>,
  limit = 100_000,
): Promise<NonNullable<Value>> {
  for (const start = performance.now(); performance.now() - start < limit; await sleep(20)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${typeof what === 'string' ? what : what()}`);
}

/** A child process, and what it has written so far. */
export interface Started {
  readonly process: ChildProcess;
  readonly exited: Promise<number | null>;
  stdout: string;
  stderr: string;
  /** Waits until standard error matches. It fails at once if the process ends first. */
  says(pattern: RegExp): Promise<void>;
  /** Resolves with the exit status. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

export function start(program: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): Started {
  // The timeout ends a process that a failed run has left behind.
  const child = spawn(program, args, { env: { ...process.env, ...env }, timeout: 600_000, killSignal: 'SIGKILL' });
  let over = false;
  const started: Started = {
    process: child,
    exited: once(child, 'close').then(([status]) => {
      over = true;
      return status;
    }),
    stdout: '',
    stderr: '',
    async says(pattern) {
      await until(
        () => `${pattern} in:\n${started.stderr}`,
        () => over || pattern.test(started.stderr),
      );
      if (!pattern.test(started.stderr)) throw new Error(`${program} ended without ${pattern}:\n${started.stderr}`);
    },
    stop(signal = 'SIGKILL') {
      child.kill(signal);
      return started.exited;
    },
  };
  child.stdout.setEncoding('utf8').on('data', text => (started.stdout += text));
  child.stderr.setEncoding('utf8').on('data', text => (started.stderr += text));
  return started;
}

/** A server on loopback, with its data in a folder of its own. */
export interface Server {
  readonly url: string;
  readonly port: number;
  /** The process that is running now. */
  running: Started;
  /** Stops it with this signal, waits for `meanwhile`, and starts it again on the same port and data. */
  restart(signal: NodeJS.Signals, meanwhile?: () => Promise<unknown>): Promise<void>;
  /** Stops it for good, and deletes its data. */
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await new Promise(resolve => probe.close(resolve));
  return port;
}

async function startServer(
  program: string,
  scheme: string,
  ready: RegExp,
  configure: (port: number, folder: string) => string,
): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), 'residua-server-'));
  const port = await freePort();
  const config = join(folder, 'server.conf');
  writeFileSync(config, configure(port, folder));
  async function launch(): Promise<Started> {
    const running = start(program, ['-c', config]);
    await running.says(ready);
    return running;
  }
  const server: Server = {
    url: `${scheme}://127.0.0.1:${port}`,
    port,
    running: await launch(),
    async restart(signal, meanwhile) {
      await server.running.stop(signal);
      await meanwhile?.();
      server.running = await launch();
    },
    async stop() {
      await server.running.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return server;
}

/** Mosquitto, which saves its sessions when it is stopped with SIGTERM. `settings` are more lines of configuration. */
export function startMosquitto(program: string, settings = 'allow_anonymous true'): Promise<Server> {
  return startServer(program, 'mqtt', /mosquitto version \S+ running/, (port, folder) =>
    [
      `user ${userInfo().username}`,
      'persistence true',
      `persistence_location ${folder}/`,
      'max_queued_messages 100000',
      'set_tcp_nodelay true',
      `listener ${port} 127.0.0.1`,
      `${settings}\n`,
    ].join('\n'),
  );
}

/** nats-server with JetStream. `settings` are more lines of configuration. */
export function startNats(program: string, settings = ''): Promise<Server> {
  return startServer(
    program,
    'nats',
    /Server is ready/,
    (port, folder) => `listen: "127.0.0.1:${port}"\njetstream { store_dir: ${JSON.stringify(folder)} }\n${settings}\n`,
  );
}
