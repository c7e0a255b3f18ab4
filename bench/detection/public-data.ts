import { fitMonitor, monitor, Scorecard } from 'residua';
import { count, from, lastValueFrom } from 'rxjs';
import {
  type Attack,
  batadal,
  batadalAttacks,
  FAULT_START,
  faultsIn,
  framesOf,
  skabHealthy,
  skabValve,
  slice,
  tableOf,
  tennesseeEastman,
} from './data-sets.js';
import type { Judge, RowVerdict } from './judges.js';

function alarmShare(verdicts: readonly RowVerdict[]): number {
  return verdicts.filter(({ alarm }) => alarm).length / verdicts.length;
}

/** Counts pooled over the files, row by row, with no point adjustment. */
export async function scoreSkabValve(
  folder: string,
  judge: Judge,
): Promise<{ f1: number; falseAlarms: number; missed: number }> {
  const card = new Scorecard();
  for (const trial of skabValve(folder)) {
    const [verdicts, { columns, rows }] = [await judge(trial), await tableOf(trial.judged)];
    const label = columns.indexOf('anomaly');
    for (let i = trial.healthyRows ?? 0; i < rows.length; i++) card.add(verdicts[i].alarm, rows[i][label] === 1);
    card.endRun();
  }
  const { f1, falseAlarmRate, missedAlarmRate } = card.result();
  return { f1: f1 ?? 0, falseAlarms: falseAlarmRate ?? 0, missed: missedAlarmRate ?? 1 };
}

export async function scoreSkabHealthy(folder: string, judge: Judge, healthyRows: number): Promise<number> {
  return alarmShare((await judge(skabHealthy(folder, healthyRows))).slice(healthyRows));
}

/** The false alarms after `length` healthy rows from each start. Only the first start was ever tuned on. */
export async function laterStarts(folder: string, length: number, starts: readonly number[]): Promise<number[]> {
  const table = await tableOf(skabHealthy(folder, length).healthy);
  return Promise.all(
    starts.map(async start => {
      const model = fitMonitor(slice(table, start, start + length));
      const frames = framesOf(slice(table, start + length), model.channels);
      const alarms = from(frames).pipe(
        monitor(model),
        count(({ alarm }) => alarm),
      );
      return (await lastValueFrom(alarms)) / frames.length;
    }),
  );
}

/** Whether an attack's equipment is among its first three suspects. A row's n-th suspect gets 1/n of a vote. */
function isLocated(verdicts: readonly RowVerdict[], { first, last, equipment }: Attack): boolean {
  const votes = new Map<string, number>();
  for (const { suspects } of verdicts.slice(first, last + 1)) {
    for (const [rank, name] of suspects.entries()) votes.set(name, (votes.get(name) ?? 0) + 1 / (rank + 1));
  }
  const leaders = [...votes].sort((a, b) => b[1] - a[1]).slice(0, 3);
  return leaders.some(([name]) => equipment.includes(name.split('_')[1]));
}

export async function scoreBatadal(
  folder: string,
  judge: Judge,
): Promise<{ S: number; found: number; located: number; falseAlarms: number }> {
  const [verdicts, attacks] = [await judge(batadal(folder)), batadalAttacks(folder)];
  const card = new Scorecard();
  for (const [i, { alarm }] of verdicts.entries())
    card.add(
      alarm,
      attacks.some(({ first, last }) => first <= i && i <= last),
    );
  card.endRun();
  const { batadal: S, eventsFound, falseAlarmRate } = card.result();
  const located = attacks.filter(attack => isLocated(verdicts, attack)).length;
  return { S: S ?? 0, found: eventsFound, located, falseAlarms: falseAlarmRate ?? 0 };
}

export async function scoreTennesseeEastman(
  folder: string,
  judge: Judge,
): Promise<{ found: number; falseAlarms: number }> {
  const shares: number[] = [];
  for (const fault of faultsIn(folder))
    shares.push(alarmShare((await judge(tennesseeEastman(folder, fault))).slice(FAULT_START)));
  const falseAlarms = alarmShare(await judge(tennesseeEastman(folder, 0)));
  return { found: shares.reduce((a, b) => a + b, 0) / shares.length, falseAlarms };
}
