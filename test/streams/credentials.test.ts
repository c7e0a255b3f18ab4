import { execFileSync } from 'node:child_process';
import { nkeys } from '@nats-io/transport-node';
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

/** With `proof` the command gets in, and without it the server turns it away. */
async function tryProof(args: string[], proof: string[], ready: RegExp) {
  const running = residua([...args, ...proof]);
  expect(await finished(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('Cannot connect to') });
  await running.says(ready);
  expect(await running.stop('SIGTERM')).toBe(0);
}

const clientCertificate = ['--cert', cert, '--key', key];

test('watch shows a client certificate to a broker that asks for one', async context => {
  certify(context);
  const settings = `certfile ${cert}\nkeyfile ${key}\ncafile ${cert}\nrequire_certificate true\nallow_anonymous true`;
  const broker = await startMosquitto(needProgram(context, 'mosquitto'), settings);
  context.onTestFinished(broker.stop);
  const args = ['watch', model, '--mqtt', `mqtts://127.0.0.1:${broker.port}`, '--topic', 'tank', '--ca', cert];
  await tryProof(args, clientCertificate, /Listening/);
});

test('worker shows a client certificate to a server that asks for one', async context => {
  certify(context);
  const settings = `tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true, timeout: 30 }`;
  const server = await startNats(needProgram(context, 'nats-server'), settings);
  context.onTestFinished(server.stop);
  const args = ['worker', model, '--nats', `tls://127.0.0.1:${server.port}`, '--stream', 'tanks', '--ca', cert];
  await tryProof(args, clientCertificate, /claimed/);
});

/** A claim in the form that `nsc` writes. */
function claim(issuer, subject, nats) {
  const encode = value => Buffer.from(JSON.stringify(value)).toString('base64url');
  const body = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), iat: 1, nats: { ...nats, version: 2 } };
  const signed = `${encode({ typ: 'JWT', alg: 'ed25519-nkey' })}.${encode(body)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

test('worker signs in with a credentials file', async context => {
  const [operator, user] = [nkeys.createOperator(), nkeys.createUser()];
  const [system, account] = [nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, disk_storage: -1, mem_storage: -1 };
  const settings = `
    operator: ${claim(operator, operator, { type: 'operator' })}
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: ${claim(operator, system, { type: 'account' })}
      ${account.getPublicKey()}: ${claim(operator, account, { type: 'account', limits })}
    }
    authorization { timeout: 30 }`;
  const server = await startNats(needProgram(context, 'nats-server'), settings);
  context.onTestFinished(server.stop);
  const section = (name, text) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n\n`;
  const creds = file(
    'ann.creds',
    section('NATS USER JWT', claim(account, user, { type: 'user', ...unlimited })) +
      section('USER NKEY SEED', Buffer.from(user.getSeed())),
  );
  await tryProof(['worker', model, '--nats', server.url, '--stream', 'tanks'], ['--creds', creds], /claimed/);
});
