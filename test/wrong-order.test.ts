import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/needs.js';
import { node, tsc } from './support/run.js';

test('the compile error for a wrong order of operators names the fields that are missing', async ({
  onTestFinished,
}) => {
  mkdirSync(join(root, 'out'), { recursive: true });
  const folder = mkdtempSync(join(root, 'out', 'types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const source = readFileSync(join(root, 'test', 'pipelines.test-d.ts'), 'utf8');
  writeFileSync(join(folder, 'wrong.ts'), source.replaceAll('@ts-expect-error', ''));
  writeFileSync(join(folder, 'tsconfig.json'), '{ "extends": "../../tsconfig.json", "include": ["wrong.ts"] }');

  const complaints = await node([tsc, '-p', folder]).catch(error => error.message);
  expect(complaints).toMatch(/is missing the following properties from type 'Residual': residual, residualCovariance/);
  for (const field of ['prediction', 'alarm', 'y']) expect(complaints).toContain(`Property '${field}' is missing`);
});
