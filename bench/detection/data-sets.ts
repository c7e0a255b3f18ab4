import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTable, type TableData } from 'residua/io';

/** Fit on one file, or on its first rows, and judge another, or the rest. */
export interface Trial {
  readonly healthy: string;
  /** Where given, `healthy` and `judged` are one file, and only the rows after these are scored. */
  readonly healthyRows?: number;
  readonly judged: string;
}

/** A stretch of rows under attack, counted from 0 with both ends included. */
export interface Attack {
  readonly first: number;
  readonly last: number;
  readonly equipment: readonly string[];
}

export const SOURCES = `The benchmark reads three public data sets from one folder:
  skab/     valve1/0.csv … 15.csv and anomaly-free.csv      github.com/waico/SKAB
  batadal/  BATADAL_dataset03.csv, BATADAL_dataset04.csv    github.com/scy-phy/www.batadal.net
            attacks.csv (start,end,equipment), from the contest's published list
  tep/      d00.dat (one row a sample), d00_te.dat, and the faults d01_te.dat …
                                                            github.com/camaramm/tennessee-eastman-profBraatz`;

/** The first faulty row of each Tennessee Eastman file, counted from 0. */
export const FAULT_START = 160;

export function hasData(folder: string): boolean {
  return ['skab', 'batadal', 'tep'].every(name => existsSync(join(folder, name)));
}

export function skabValve(folder: string): Trial[] {
  const files = Array.from({ length: 16 }, (_, i) => join(folder, 'skab', 'valve1', `${i}.csv`));
  return files.map(file => ({ healthy: file, healthyRows: 400, judged: file }));
}

export function skabHealthy(folder: string, healthyRows: number): Trial {
  const file = join(folder, 'skab', 'anomaly-free.csv');
  return { healthy: file, healthyRows, judged: file };
}

export function batadal(folder: string): Trial {
  const [healthy, judged] = ['03', '04'].map(part => join(folder, 'batadal', `BATADAL_dataset${part}.csv`));
  return { healthy, judged };
}

/** Fault 0 is the healthy test run. */
export function tennesseeEastman(folder: string, fault: number): Trial {
  return {
    healthy: join(folder, 'tep', 'd00.dat'),
    judged: join(folder, 'tep', `d${String(fault).padStart(2, '0')}_te.dat`),
  };
}

/** The faults whose files are in the folder. */
export function faultsIn(folder: string): number[] {
  return Array.from({ length: 21 }, (_, i) => i + 1).filter(fault =>
    existsSync(tennesseeEastman(folder, fault).judged),
  );
}

export function batadalAttacks(folder: string): Attack[] {
  const linesOf = (file: string): string[][] =>
    readFileSync(file, 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map(line => line.split(','));
  const times = linesOf(batadal(folder).judged).map(([time]) => time);
  return linesOf(join(folder, 'batadal', 'attacks.csv')).map(([start, end, equipment]) => ({
    first: times.indexOf(start),
    last: times.indexOf(end),
    equipment: equipment.split(' '),
  }));
}

const tables = new Map<string, Promise<TableData>>();

export function tableOf(file: string): Promise<TableData> {
  if (!tables.has(file)) tables.set(file, readTable(file));
  return tables.get(file) as Promise<TableData>;
}

export function slice({ columns, rows, times }: TableData, start: number, end?: number): TableData {
  return { columns, rows: rows.slice(start, end), times: times?.slice(start, end) };
}

/** The named columns of each row, as frames. */
export function framesOf(
  { columns, rows, times }: TableData,
  names: readonly string[],
): { y: number[]; t?: number | null }[] {
  const places = names.map(name => columns.indexOf(name));
  return rows.map((row, i) => ({ y: places.map(place => row[place]), t: times?.[i] }));
}
