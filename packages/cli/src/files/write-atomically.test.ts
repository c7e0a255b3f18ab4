import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeAtomically } from './write-atomically.js';

function folderWithModel() {
  const folder = mkdtempSync(join(tmpdir(), 'residua-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'model.json'), 'old', { mode: 0o600 });
  return { folder, model: join(folder, 'model.json') };
}

test('a write that fails leaves the old content and no draft', () => {
  const { folder, model } = folderWithModel();
  expect(() => writeAtomically(model, undefined)).toThrow(`Cannot write ${model}`);
  expect([readFileSync(model, 'utf8'), readdirSync(folder)]).toEqual(['old', ['model.json']]);
});

test.skipIf(process.platform === 'win32')('a link stays a link, and a private file stays private', () => {
  const { folder, model } = folderWithModel();
  const link = join(folder, 'current.json');
  symlinkSync(model, link);
  writeAtomically(link, 'new');
  expect(readFileSync(model, 'utf8')).toBe('new');
  expect([lstatSync(link).isSymbolicLink(), statSync(model).mode & 0o777]).toEqual([true, 0o600]);
});
