import { describe, ResiduaError } from '@residua/core';
import { findColumn, type Table } from '../data/healthy-data.js';
import type { ChannelProfile } from '../model/parameters.js';
import { type Assignment, assignRole, isWatched } from './assign-role.js';
import { removeGlitches } from './glitches.js';
import { profileOf } from './profile.js';
import { summarise } from './summary.js';

export interface SurveyedColumn extends Assignment {
  readonly name: string;
}

export interface Channel extends SurveyedColumn {
  readonly profile: ChannelProfile;
  readonly readings: Float64Array;
  readonly glitches: number;
}

export interface Survey {
  readonly columns: readonly SurveyedColumn[];
  /** The columns that are watched. */
  readonly channels: readonly Channel[];
}

function checkNames(option: string, names: readonly string[], table: Table): void {
  if (!Array.isArray(names)) {
    throw new ResiduaError('INVALID_OPTION', `${option} is ${describe(names)}: it must be a list of column names.`);
  }
  for (const name of names) findColumn(name, table.names, `${option}: the healthy data`);
}

/** Gives each column its role, and profiles those to be watched. Glitches are taken out of the table. */
export function survey(table: Table, ignore: readonly string[], watch: readonly string[]): Survey {
  checkNames('ignore', ignore, table);
  checkNames('watch', watch, table);
  const channels: Channel[] = [];
  const columns = table.names.map((name, j): SurveyedColumn => {
    if (ignore.includes(name)) return { name, role: 'ignored', reason: 'as asked' };
    const readings = table.columns[j];
    const glitches = removeGlitches(readings);
    const summary = summarise(readings, table.starts);
    const column = { name, ...assignRole(name, readings, summary, watch.includes(name)) };
    if (isWatched(column.role)) {
      channels.push({
        ...column,
        readings,
        glitches,
        profile: profileOf(readings, table.starts, summary, column.role),
      });
    }
    return column;
  });
  return { columns, channels };
}
