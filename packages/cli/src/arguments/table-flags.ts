import type { TableOptions } from '@residua/io';
import { type Command, Option } from 'commander';
import { parseList, parseRows, parseWhole } from './parsers.js';

/** What `addTableFlags` parses. Each flag is the table option of the same name. */
export type TableFlags = Pick<
  TableOptions,
  'rows' | 'separator' | 'decimal' | 'encoding' | 'header' | 'timeColumn' | 'dateOrder' | 'missing'
>;

/** Adds the flags that choose rows and that settle what a table leaves ambiguous. */
export function addTableFlags(command: Command): Command {
  return command
    .option('--rows <first:last>', 'use only these data rows, counted from 1: 1:400, or 401: for the rest', parseRows)
    .optionsGroup('Reading tables (found from the file unless given):')
    .option('--separator <name>', 'comma, semicolon, tab, space, pipe, or the character itself')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .option('--encoding <name>', 'such as utf-8, utf-16le, windows-1252 or shift_jis')
    .option('--header <line>', 'the line that names the columns; 0 if none does', parseWhole(0))
    .option('--time-column <name>', 'the column of times, or none')
    .addOption(new Option('--date-order <order>', 'the order within a date').choices(['dmy', 'mdy', 'ymd']))
    .option('--missing <a,b>', 'more cell texts that mean "no reading", such as -9999', parseList);
}

/** The table options among a command's flags. */
export function tableOptions(flags: TableFlags): TableOptions {
  const { rows, separator, decimal, encoding, header, timeColumn, dateOrder, missing } = flags;
  return { rows, separator, decimal, encoding, header, timeColumn, dateOrder, missing };
}
