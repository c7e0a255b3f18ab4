import { execFileSync } from 'node:child_process';
import { expect, type TestContext, test } from 'vitest';
import { needProgram } from '../support/needs.js';
import { startMosquitto, startNats } from '../support/servers.js';
import { workbench } from './recording.js';

const { file, residua, finished, model } = workbench();
const [cert, key, passwords] = ['cert.pem', 'key.pem', 'passwords'].map(name => file(name));

function certify(context: TestContext): void {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test';
  const rest = ['-addext', 'subjectAltName=IP:127.0.0.1', '-keyout', key, '-out', cert];
  execFileSync(needProgram(context, 'openssl'), [...request.split(' '), ...rest], { stdio: 'ignore' });
}

/** The right password works even under a debug log that must not show it. The wrong one and a stranger's certificate do not. */
async function tryAccess(args: string[], broker: string, url: string, ready: RegExp, refusal: string) {
  const as = (password: string) => ({
    [`RESIDUA_${broker}_USERNAME`]: 'ann',
    [`RESIDUA_${broker}_PASSWORD`]: password,
  });
  const running = residua([...args, '--ca', cert], { ...as('hunter2'), DEBUG: '*' });
  const failures = await Promise.all([
    finished(args, '', as('hunter2')),
    finished([...args, '--ca', cert], '', as('hunter3')),
  ]);
  await running.says(ready);
  expect(await running.stop('SIGTERM')).toBe(0);
  expect(running.stdout + running.stderr).not.toMatch(/hunter|68 75 6e 74/);
  expect(failures).toEqual(
    ['self-signed certificate', refusal].map(cause => ({
      status: 2,
      stdout: '',
      stderr: `residua: Cannot connect to ${url}: ${cause}.\n`,
    })),
  );
}

test('watch connects over TLS with a password from the environment, which reaches no log', async context => {
  certify(context);
  execFileSync(needProgram(context, 'mosquitto_passwd'), ['-b', '-c', passwords, 'ann', 'hunter2']);
  const broker = await startMosquitto(
    needProgram(context, 'mosquitto'),
    `certfile ${cert}\nkeyfile ${key}\npassword_file ${passwords}`,
  );
  context.onTestFinished(broker.stop);
  const url = `mqtts://127.0.0.1:${broker.port}`;
  await tryAccess(
    ['watch', model, '--mqtt', url, '--topic', 'tank'],
    'MQTT',
    url,
    /Listening/,
    'Connection refused: Not authorized',
  );
});

test('worker connects over TLS with a password from the environment, which reaches no log', async context => {
  certify(context);
  const settings = `tls { cert_file: "${cert}", key_file: "${key}", timeout: 30 }\nauthorization { user: ann, password: hunter2, timeout: 30 }`;
  const server = await startNats(needProgram(context, 'nats-server'), settings);
  context.onTestFinished(server.stop);
  const url = `tls://127.0.0.1:${server.port}`;
  await tryAccess(
    ['worker', model, '--nats', url, '--stream', 'tanks'],
    'NATS',
    url,
    /claimed/,
    'Authorization Violation',
  );
});
