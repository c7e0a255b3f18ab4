// Run by cli-fuzz.test.ts, in a process of its own: a loop that never ends, or a heap that bursts, ends only that.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { fitMonitor, ResiduaError } from 'residua';
import { loadDetection } from '../../packages/cli/src/detection/load-detection.js';
import { read } from '../../packages/io/src/tables/read-text.fixture.js';
import { through } from '../support/collect.js';
import { deep, runs } from '../support/runs.js';
import { NAMES, plantRows } from './plant.js';

/** CPU seconds for one input. Work that grows with the square of a megabyte takes a hundred times as long. */
const MOST_SECONDS = 10;

async function worksOrRefuses(action: () => Promise<unknown>): Promise<void> {
  const before = process.cpuUsage();
  await action().catch(error => {
    if (!(error instanceof ResiduaError) || /\n/.test(error.message) || error.message.length > 1000) throw error;
  });
  assert.ok(process.cpuUsage(before).user < 1e6 * MOST_SECONDS, 'It took too long.');
}

const settings = (usual: number) => ({ numRuns: runs(usual), endOnFailure: true, ...(deep ? {} : { seed: 1 }) });

async function fuzzTables(): Promise<void> {
  const scrap = fc.constantFrom(
    ...'"",,;  \t\n\r#-.:/1a{}[]',
    '""',
    '1,',
    '"a":',
    '{"a":',
    '111,',
    'é',
    '1/1/11 ',
    'NaN',
  );
  const piece = fc.array(scrap, { maxLength: 4 }).map(scraps => scraps.join(''));
  const top = fc.constantFrom('', 'a,b\n1,2\n', 'time a\n2024-01-31 1\n', '{"a":1}\n', `a,b\n${'1,2\n'.repeat(500)}`);
  // One piece repeated is what makes patterns backtrack and buffers grow.
  const flood = fc.record({
    top,
    before: piece,
    piece,
    size: fc.constantFrom(5000, 200_000),
    after: piece,
    lines: fc.constantFrom(1, 3),
  });
  await fc.assert(
    fc.asyncProperty(flood, ({ top, before, piece, size, after, lines }) => {
      const line = `${before}${piece.repeat(size / Math.max(1, piece.length))}${after}\n`;
      return worksOrRefuses(() => read(top + line.repeat(lines)));
    }),
    settings(80),
  );
}

function damage(value: unknown, path: readonly number[], replacement: unknown): unknown {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  if (path.length === 0 || keys.length === 0) return replacement;
  const key = 'parameters' in (value as object) && path[0] % 3 > 0 ? 'parameters' : keys[path[0] % keys.length];
  const changed = damage(value[key], path.slice(1), replacement);
  if (!Array.isArray(value)) return { ...(value as object), [key]: changed };
  return changed === undefined ? value.toSpliced(Number(key), 1) : value.with(Number(key), changed);
}

async function fuzzModels(): Promise<void> {
  const rows = plantRows(600, 1).map(row => row.slice(1).map(Number));
  const model = fitMonitor({ columns: NAMES, rows });
  const odd = fc.constantFrom(
    undefined,
    null,
    0,
    -1,
    0.5,
    1e9,
    1e308,
    -1e308,
    5e-324,
    '',
    '__proto__',
    [],
    {},
    [[]],
    true,
  );
  const path = fc.array(fc.nat(1000), { minLength: 1, maxLength: 5 });
  const changed = fc
    .tuple(path, fc.oneof({ arbitrary: odd, weight: 4 }, fc.jsonValue()))
    .map(([to, value]) => JSON.stringify(damage(model, to, value)));
  const whole = JSON.stringify(model);
  const cut = fc
    .tuple(fc.nat(whole.length), fc.nat(20), fc.string())
    .map(([at, length, text]) => whole.slice(0, at) + text + whole.slice(at + length));
  const nested = fc.constantFrom(
    `{"a":${'['.repeat(1e5)}`,
    `${whole.slice(0, -1)},"channels":${'['.repeat(1e5)}${']'.repeat(1e5)}}`,
  );

  const folder = mkdtempSync(join(tmpdir(), 'residua-fuzz-'));
  const file = join(folder, 'model.json');
  const loadAndRun = async (): Promise<void> => {
    const { graph, columns } = await loadDetection(file);
    const frames = rows.slice(0, 30).map(y => ({ y }));
    for (const { score, suspects } of through(graph, frames)) {
      assert.ok(score === null || Number.isFinite(score), `The score is ${score}.`);
      assert.ok(suspects.every(suspect => typeof columns[suspect] === 'string'));
    }
  };
  try {
    await fc.assert(
      fc.asyncProperty(fc.oneof({ arbitrary: changed, weight: 30 }, { arbitrary: cut, weight: 6 }, nested), text => {
        writeFileSync(file, text);
        return worksOrRefuses(loadAndRun);
      }),
      settings(400),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

await (process.argv[2] === 'tables' ? fuzzTables() : fuzzModels());
console.log('survived');
