import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadJson } from './load-json.js';

const withLine = line => `{\n  "format": "residua-scenario",\n  ${line},\n  "steps": 1000\n}`;

test.each([
  [withLine('"W": NaN'), /at line 3, near .*NaN/],
  [withLine('"A": [1, 2,]'), /at line 3, near .*2,]/],
  [withLine('"A": [1 2]'), /at line 3, near .*1 2/],
  [withLine('"steady": True'), /at line 3, near .*True/],
  [withLine('// the seed'), /at line 3, near .*the seed/],
  ['{\n"W": NaN}', /at line 2, near .*NaN/],
  ['// mine\n{}', /JSON has no comments/],
])('a slip in hand-written JSON is named with its place: %j', async (text, message) => {
  const folder = mkdtempSync(join(tmpdir(), 'residua-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'mine.json'), text);
  await expect(loadJson(join(folder, 'mine.json'), 'INVALID_SCENARIO', json => json)).rejects.toThrow(message);
});
