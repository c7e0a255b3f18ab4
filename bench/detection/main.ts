// npm run bench:detection -- [data folder] [public] [injected] [simulated] [subtle]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { batadal, batadalAttacks, hasData, SOURCES, skabHealthy, tennesseeEastman } from './data-sets.js';
import { INJECTIONS, inject, type Outcome } from './injected-attacks.js';
import { alwaysAlarm, commandLine, type Judge, pca } from './judges.js';
import { LOOPS } from './level-loop.js';
import { laterStarts, scoreBatadal, scoreSkabHealthy, scoreSkabValve, scoreTennesseeEastman } from './public-data.js';
import { deliveredRate, PLANTS } from './simulated-plants.js';
import { FAULTS, faultyRowsFound, LEARNERS } from './subtle-faults.js';

const percent = (share: number, digits = 1): string =>
  Number.isNaN(share) ? '–' : `${(100 * share).toFixed(digits)}%`;

function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, j) => Math.max(...rows.map(row => row[j].length)));
  const line = (row: readonly string[]): string =>
    row.map((cell, j) => (j ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))).join('  ');
  console.log(`${title}\n${rows.map(row => `  ${line(row)}`).join('\n')}\n`);
}

/** A figure's name, its value, how it is written, and the least (≥) or most (≤) that is aimed at. */
type Figure = readonly [
  name: string,
  value: number,
  write: (value: number) => string,
  aim?: readonly ['≥' | '≤', number],
];

async function figures(folder: string, judge: Judge): Promise<Figure[]> {
  const score = (value: number): string => value.toFixed(3);
  const valve = await scoreSkabValve(folder, judge);
  const water = await scoreBatadal(folder, judge);
  const chemical = await scoreTennesseeEastman(folder, judge);
  return [
    ['SKAB valve1, F1', valve.f1, score, ['≥', 0.83]],
    ['  false alarms', valve.falseAlarms, percent, ['≤', 0.12]],
    ['  missed', valve.missed, percent],
    [
      'SKAB anomaly-free, fit on 2,000 rows: false alarms',
      await scoreSkabHealthy(folder, judge, 2000),
      percent,
      ['≤', 0.02],
    ],
    ['  fit on 4,700 rows', await scoreSkabHealthy(folder, judge, 4700), percent, ['≤', 0.02]],
    ['  fit on 400 rows', await scoreSkabHealthy(folder, judge, 400), percent],
    ['BATADAL, S', water.S, score, ['≥', 0.97]],
    ['  false alarms', water.falseAlarms, percent],
    ['  attacks found', water.found, String, ['≥', 7]],
    ['  equipment among the first three suspects', water.located, String, ['≥', 6]],
    ['Tennessee Eastman, faulty rows found', chemical.found, percent, ['≥', 0.985]],
    ['  false alarms', chemical.falseAlarms, percent, ['≤', 0.015]],
  ];
}

async function publicData(folder: string): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'residua-detection-'));
  const ours = await figures(folder, commandLine(scratch)).finally(() => rmSync(scratch, { recursive: true }));
  const peers = [await figures(folder, pca), await figures(folder, alwaysAlarm)];
  const rows = ours.map(([name, value, write, aim], i) => {
    const verdict = aim
      ? [`${aim[0]} ${write(aim[1])}`, (aim[0] === '≥' ? value >= aim[1] : value <= aim[1]) ? 'reached' : 'MISSED']
      : ['', ''];
    return [name, write(value), ...peers.map(peer => write(peer[i][1])), ...verdict];
  });
  printTable('Public data, through the command line with its defaults', [
    ['', 'residua', 'PCA T², Q', 'always alarm', 'aim', ''],
    ...rows,
  ]);
  const starts = [0, 1000, 2000, 3000, 4000, 5000];
  const lengths = [400, 1000, 2000, 3000];
  const shares = await Promise.all(lengths.map(length => laterStarts(folder, length, starts)));
  printTable('False alarms on the rest of SKAB anomaly-free, by where the fitted rows start', [
    ['rows', ...starts.map(String)],
    ...lengths.map((length, i) => [String(length), ...shares[i].map(share => percent(share))]),
  ]);
}

async function injectedAttacks(folder: string): Promise<void> {
  const sets = {
    'SKAB anomaly-free': await inject(skabHealthy(folder, 4700), 4700),
    BATADAL: await inject(batadal(folder), 0, batadalAttacks(folder)[0].first),
    'Tennessee Eastman': await inject(tennesseeEastman(folder, 0), 0),
  };
  const cells = ({ found, rows, delay, located }: Outcome): string[] => [
    percent(found, 0),
    percent(rows, 0),
    Number.isNaN(delay) ? '–' : String(delay),
    percent(located, 0),
  ];
  for (const [name, run] of Object.entries(sets)) {
    const rows = Object.entries(INJECTIONS).map(([attack, injection]) => [
      attack,
      ...Object.values(run(injection)).flatMap(cells),
    ]);
    const header = ['', 'residua: found', 'rows', 'delay', 'located', 'PCA: found', 'rows', 'delay', 'located'];
    printTable(`Attacks injected into healthy rows of ${name}`, [header, ...rows]);
  }
}

function simulatedPlants(): void {
  const settings = [
    [0.01, 1000],
    [0.01, 5000],
    [0.001, 20_000],
  ];
  const rows = Object.entries(PLANTS).map(([name, plant]) => [
    name,
    ...settings.map(([asked, fitted]) => {
      const rates = [1, 2, 3, 4, 5].map(seed => deliveredRate(plant, seed, asked, fitted, 100 / asked));
      const mean = rates.reduce((a, b) => a + b) / rates.length;
      const verdict = mean >= asked / 2 && mean <= 2 * asked ? '' : ' MISSED';
      return `${percent(mean, 3)} (${percent(Math.min(...rates), 3)}–${percent(Math.max(...rates), 3)})${verdict}`;
    }),
  ]);
  const header = ['', ...settings.map(([asked, fitted]) => `${percent(asked)} asked, ${fitted} rows`)];
  printTable(
    'False alarms on healthy simulated plants: mean and range of five fits. The aim is within a factor of two.',
    [header, ...rows],
  );
}

function subtleFaults(): void {
  const columns = Object.values(LOOPS).map(loop => Object.values(LEARNERS).map(learn => faultyRowsFound(loop, learn)));
  printTable(`Faulty rows found in a level loop, by ${Object.keys(LEARNERS).join(' / ')}`, [
    ['', ...Object.keys(LOOPS)],
    ...Object.keys(FAULTS).map((fault, i) => [
      fault,
      ...columns.map(learners => learners.map(found => percent(found[i], 0)).join(' / ')),
    ]),
  ]);
}

const parts = { public: publicData, injected: injectedAttacks, simulated: simulatedPlants, subtle: subtleFaults };
const words = process.argv.slice(2);
const folder = resolve(words.find(word => !Object.hasOwn(parts, word)) ?? '../shared/data');
const named = Object.entries(parts).filter(([name]) => words.includes(name));
for (const [name, run] of named.length > 0 ? named : Object.entries(parts)) {
  if (name === 'simulated' || name === 'subtle' || hasData(folder)) await run(folder);
  else {
    console.error(`${folder} lacks the data. Give the folder as an argument.\n${SOURCES}`);
    process.exit(2);
  }
}
