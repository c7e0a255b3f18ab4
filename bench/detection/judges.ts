import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fitMonitor, type MonitorModel, monitor } from 'residua';
import { from, lastValueFrom, toArray } from 'rxjs';
import { bin } from '../../test/support/needs.js';
import { framesOf, slice, type Trial, tableOf } from './data-sets.js';
import { fitPca } from './pca.js';

export interface RowVerdict {
  readonly alarm: boolean;
  readonly suspects: readonly string[];
}

/** Gives a verdict on every row of a trial's judged file. */
export type Judge = (trial: Trial) => Promise<readonly RowVerdict[]>;

function residua(...words: string[]): string {
  return execFileSync(process.execPath, [bin, ...words], { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
}

/** The built command line with its defaults. It keeps its models in `scratch`. */
export function commandLine(scratch: string): Judge {
  const model = join(scratch, 'model.json');
  let fitted = '';
  return async ({ healthy, healthyRows, judged }) => {
    const fit = ['fit', healthy, '-o', model, ...(healthyRows ? ['--rows', `1:${healthyRows}`] : [])];
    if (fit.join() !== fitted) residua(...fit);
    fitted = fit.join();
    return residua('detect', model, judged, '--format', 'ndjson')
      .trim()
      .split('\n')
      .map(line => JSON.parse(line));
  };
}

const models = new Map<string, MonitorModel>();

export async function modelOf({ healthy, healthyRows }: Trial): Promise<MonitorModel> {
  const key = `${healthyRows} ${healthy}`;
  const model = models.get(key) ?? fitMonitor(slice(await tableOf(healthy), 0, healthyRows));
  models.set(key, model);
  return model;
}

/** The same monitor, called in this process. */
export const library: Judge = async trial => {
  const model = await modelOf(trial);
  const frames = framesOf(await tableOf(trial.judged), model.channels);
  const judged = await lastValueFrom(from(frames).pipe(monitor(model), toArray()));
  return judged.map(({ alarm, suspects }) => ({ alarm, suspects: suspects.map(channel => model.channels[channel]) }));
};

/** PCA on the columns that the monitor watches, so that it too is blind to the labels. */
export const pca: Judge = async trial => {
  const { channels } = await modelOf(trial);
  const healthy = framesOf(slice(await tableOf(trial.healthy), 0, trial.healthyRows), channels);
  const judge = fitPca(
    healthy.map(({ y }) => y),
    0.01,
  );
  return framesOf(await tableOf(trial.judged), channels).map(({ y }) => {
    const { alarm, suspects } = judge(y);
    return { alarm, suspects: suspects.map(channel => channels[channel]) };
  });
};

export const alwaysAlarm: Judge = async ({ judged }) =>
  (await tableOf(judged)).rows.map(() => ({ alarm: true, suspects: [] }));
