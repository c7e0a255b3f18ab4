import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { browserBundle } from '../bench/support/browser-bundle.js';

const program = `
  import { chiSquare, kalmanFilter } from 'residua';
  import { of } from 'rxjs';
  of({ y: [0] }, { y: [90] })
    .pipe(kalmanFilter({ A: 1, C: 1, W: 1, V: 1 }), chiSquare({ falseAlarmRate: 0.01 }))
    .subscribe(frame => report(frame.alarm));
`;

function runWithoutEval(code) {
  const reports = [];
  runInNewContext(
    code,
    { report: value => reports.push(value) },
    { contextCodeGeneration: { strings: false, wasm: false } },
  );
  return reports;
}

test('a bundle of the filter and its test leaves the rest out', () => {
  const files = [...browserBundle(program).bytes.keys()];
  expect(files.filter(file => file.endsWith('kalman-filter.js'))).toHaveLength(1);
  const others =
    /packages\/(monitor|scenarios|plants|io|cli)\/|\/(sets|attackers|watermarks|alignment|moments|lasso|lines|localisation)\/|noble|ajv/;
  expect(files.filter(file => others.test(file))).toEqual([]);
});

test('the whole library loads and runs with nothing of Node, where eval is forbidden', () => {
  const { code } = browserBundle(`import * as all from 'residua'; globalThis.all = all; ${program}`);
  expect(runWithoutEval(code)).toEqual([false, true]);
});
