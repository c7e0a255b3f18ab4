// The built `residua detect` beside a process that only parses the same file. Both times include starting Node.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bin, root } from '../../test/support/needs.js';
import { compare } from '../harness.js';
import { writeSensorLog } from '../support/sensor-log.js';

const ROWS = 1_000_000;

const PARSE_ONLY = `
  let records = -1;
  require('node:fs').createReadStream(process.argv[1]).pipe(require('csv-parse').parse())
    .on('data', () => records++).on('end', () => console.log(records));`;
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function node(...args: string[]): { stdout: Buffer; stderr: Buffer } {
  const result = spawnSync(process.execPath, args, { cwd: root, maxBuffer: 2 ** 30 });
  assert.equal(result.status, 0, String(result.stderr));
  return result;
}

const folder = mkdtempSync(join(tmpdir(), 'residua-bench-'));
try {
  const [healthy, short, long, model] = ['healthy.csv', 'short.csv', 'long.csv', 'model.json'].map(name =>
    join(folder, name),
  );
  writeSensorLog(healthy, 10_000, 1);
  writeSensorLog(short, ROWS / 10, 2);
  writeSensorLog(long, ROWS, 2);
  node(bin, 'fit', healthy, '-o', model);

  const lastRow = { text: /in ([\d,]+) rows\.[^\n]*\n$/, ndjson: /"row":(\d+),[^\n]*\n$/ };
  for (const [format, pattern] of Object.entries(lastRow)) {
    const rowsJudged = (): number => {
      const ending = String(node(bin, 'detect', model, long, '--format', format).stdout.subarray(-1000));
      return Number(pattern.exec(ending)?.[1].replaceAll(',', ''));
    };
    await compare({
      work: `residua detect --format ${format} on a million rows of 8 sensors`,
      unit: 'row',
      ours: { name: 'residua detect', units: ROWS, run: rowsJudged },
      peers: [{ name: 'csv-parse, only parsing', units: ROWS, run: () => Number(node('-e', PARSE_ONLY, long).stdout) }],
      reach: 1 / 1.5,
      agree: (ours, theirs) => assert.deepEqual([ours, theirs], [ROWS, ROWS]),
      repeats: 3,
    });
  }

  const peak = (file: string): string => {
    const { stderr } = node('--import', REPORT_PEAK, bin, 'detect', model, file, '--format', 'ndjson');
    return `${Math.round(Number(/peak (\d+)/.exec(String(stderr))?.[1]) / 1024)} MiB`;
  };
  console.log(`Peak memory of residua detect: ${peak(short)} on 100,000 rows, ${peak(long)} on a million\n`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
