import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv';
import { builtInScenario, study } from 'residua';
import { afterAll, expect, test } from 'vitest';
import cart from '../packages/scenarios/src/format/fixtures/scenario-v1.json' with { type: 'json' };
import { bin, builtEntry, root } from './support/needs.js';
import { node } from './support/run.js';

const folder = mkdtempSync(join(tmpdir(), 'residua-scenarios-'));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (file, text) => writeFileSync(join(folder, file), text);
const residua = (...args) => node([bin, ...args], folder);
const lines = text =>
  text
    .trim()
    .split('\n')
    .map(line => JSON.parse(line));
write('cart.json', JSON.stringify(cart));

test('the replay story shows a silent passive test and a watermark that catches it', async () => {
  const text = await residua('simulate', 'drained-tank');
  expect(text).toMatch(/^passive test alarms +·{50}$/m);
  expect(text).toMatch(/^watermark test: +caught the attack after \d+ steps/m);
});

test('design prints the gains, the limits and the cost of the watermark', async () => {
  const text = await residua(
    'design',
    'tank-replay',
    '--set',
    'detectors[0]={"type":"chiSquare","falseAlarmRate":0.01}',
  );
  for (const figure of [/K +2\.2171/, /limit +9\.2103/, /extra cost over sets +0\.22257/]) expect(text).toMatch(figure);
});

test('a built-in scenario can be written out, and meets the schema that ships', async () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(
    JSON.parse(readFileSync(join(root, 'dist', 'scenario.schema.json'), 'utf8')),
  );
  const { $schema, ...written } = JSON.parse(await residua('design', 'tank-replay', '--format', 'scenario'));
  expect(written).toEqual(builtInScenario('tank-replay'));
  expect([validate({ $schema, ...written }), validate({ ...written, steps: 0 })]).toEqual([true, false]);
});

test("detect and evaluate with a scenario give a run's own verdicts on its log", async () => {
  write('log.csv', await residua('simulate', 'cart.json', '--format', 'csv'));
  const [simulated, detected] = await Promise.all([
    residua('simulate', 'cart.json', '--format', 'ndjson').then(lines),
    residua('detect', 'cart.json', 'log.csv', '--format', 'ndjson').then(lines),
  ]);
  expect(detected.map(({ score }) => score)).toEqual(simulated.map(({ score }) => expect.closeTo(score, 8)));
  expect(detected[200].suspects[0]).toBe('position');
  expect(await residua('evaluate', 'cart.json', 'log.csv', '--label', 'attacked')).toMatch(/events found +1 of 1/i);
});

test('a study gives the same numbers on one thread, on three, and in code', async () => {
  const on = threads =>
    residua(
      'simulate',
      'cart.json',
      '--runs',
      '150',
      '--false-alarm-rate',
      '1%',
      '--threads',
      threads,
      '--format',
      'json',
    );
  const [one, three] = await Promise.all([on('1'), on('3')]);
  expect(three).toBe(one);
  expect(JSON.parse(one)).toEqual(await study(cart, { runs: 150, falseAlarmRate: 0.01 }));
});

test("a user's own part runs on the threads, and a user's names stay text", async () => {
  const entry = builtEntry();
  const always = "{ build: () => lift({ init: () => null, step: (_, frame) => judge(frame, '=1+1\\u001b[2J', 2) }) }";
  write('parts.mjs', `import { judge, lift } from '${entry}'; export default { detectors: { always: ${always} } };`);
  const args = [
    'simulate',
    'cart.json',
    '--parts',
    'parts.mjs',
    '--set',
    'detectors=[{"type":"always"}]',
    '--sweep',
    'seed=1',
    '--threads',
    '2',
  ];
  const [csv, text] = await Promise.all([residua(...args, '--format', 'csv'), residua(...args)]);
  expect(csv.split('\n')[1]).toMatch(/^,1,'=1\+1\\.*\[2J,0,1,/);
  expect(text).not.toContain('\u001b');
});

test("a user's own part judges a log", async () => {
  const entry = builtEntry();
  const above =
    "{ build: () => lift({ init: () => null, step: (_, frame) => judge(frame, 'above', frame.y[0] / 4) }) }";
  write('above.mjs', `import { judge, lift } from '${entry}'; export default { detectors: { above: ${above} } };`);
  write(
    'above.json',
    JSON.stringify({ ...cart, columns: undefined, watermark: undefined, detectors: [{ type: 'above' }] }),
  );
  write('above.csv', 'y1,y2,u1\n1,0,0\n6,0,0\n');
  const printed = await residua('detect', 'above.json', 'above.csv', '--parts', 'above.mjs', '--format', 'ndjson');
  expect(lines(printed).map(({ score }) => score)).toEqual([0.25, 1.5]);
});

test.each([
  [['simulate', 'drained-tanks'], 'The nearest is "drained-tank".'],
  [['design', 'cart.json', '--set', 'controller.type=lqg'], 'scenario.controller.type is "lqg", which is unknown.'],
  [['simulate', 'cart.json', '--runs', '99999999'], 'the limit is'],
  [
    ['simulate', 'cart.json', '--runs', '2', '--threads', '2', '--sweep', 'controller.Q=-1'],
    'Q is not positive semidefinite',
  ],
  [
    [
      'simulate',
      'uncertain-pendulum',
      '--set',
      'controller={"type":"stateFeedback","K":[[0,0]]}',
      '--set',
      'estimator=null',
      '--set',
      'detectors=[]',
    ],
    'has run away',
  ],
])('%j ends with one line that names the cause', async (args, cause) => {
  const message = await residua(...args).catch(error => error.message);
  expect(message.trim().split('\n').slice(1)).toEqual([expect.stringContaining(cause)]);
});
