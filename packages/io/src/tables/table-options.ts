import {
  checkOptions,
  describe,
  ResiduaError,
  requireBoolean,
  requireFinite,
  requireInteger,
  requireOneOf,
} from '@residua/core';
import type { DecimalMark } from './cells/numbers.js';
import { toSeparator } from './records/separators.js';
import type { DateOrder } from './times/dates.js';

/** How to read a table. Whatever is left out is found from the table itself. */
export interface TableOptions {
  /** The columns of `y`, in order, matched whatever their case and spacing. By default, all but the time. */
  readonly columns?: readonly string[];
  /** Columns not to read: their entries are `NaN`. */
  readonly ignore?: readonly string[];
  /** The names of the columns, time aside, of a table that has no header. By default, `columns`. */
  readonly layout?: readonly string[];
  /** The data rows to read, counted from 1, ends included. */
  readonly rows?: { readonly from?: number; readonly to?: number };
  /** `comma`, `semicolon`, `tab`, `pipe`, `space` (any run of blanks), or one character. */
  readonly separator?: string;
  readonly decimal?: DecimalMark;
  /** A label that `TextDecoder` knows. */
  readonly encoding?: string;
  /** The line that names the columns; 0 if none does. */
  readonly header?: number;
  /** The column of times, or `none`. */
  readonly timeColumn?: string;
  readonly dateOrder?: DateOrder;
  /** Says that only the steps between times matter, so that a table within one day needs no `dateOrder`. */
  readonly relativeTimes?: boolean;
  /** More cell texts that mean "no reading", such as `-9999`. */
  readonly missing?: readonly string[];
  /** More words that stand for numbers, such as `{ auto: 1, manual: 0 }`. */
  readonly words?: Readonly<Record<string, number>>;
  /** What messages call the table. By default, its path. */
  readonly name?: string;
  /** Hears of what was skipped, missing or assumed, once the table has been read. */
  readonly onWarning?: (message: string) => void;
}

const LISTS = ['columns', 'ignore', 'layout', 'missing'] as const;
const TEXTS = ['separator', 'encoding', 'timeColumn', 'name'] as const;
const OTHERS = ['rows', 'decimal', 'header', 'dateOrder', 'relativeTimes', 'words', 'onWarning'] as const;

function refuse(name: string, value: unknown, wanted: string): never {
  throw new ResiduaError('INVALID_OPTION', `${name} is ${describe(value)}: it must be ${wanted}.`);
}

function checkEncoding(encoding: string): void {
  try {
    new TextDecoder(encoding);
  } catch {
    refuse('encoding', encoding, 'a known one, such as utf-8, utf-16le or windows-1252');
  }
}

export function checkTableOptions(owner: string, options: TableOptions): TableOptions {
  checkOptions(owner, options, [...LISTS, ...TEXTS, ...OTHERS]);
  for (const key of LISTS) {
    const list: unknown = options[key] ?? [];
    if (!Array.isArray(list) || list.some(entry => typeof entry !== 'string')) refuse(key, list, 'a list of texts');
  }
  for (const key of TEXTS) if (typeof (options[key] ?? '') !== 'string') refuse(key, options[key], 'text');

  const { from = 1, to } = checkOptions('rows', options.rows ?? {}, ['from', 'to']);
  requireInteger('rows.from', from, 1);
  requireInteger('rows.to', to ?? from, from);
  requireInteger('header', options.header ?? 0);
  requireOneOf('decimal', options.decimal ?? 'point', ['point', 'comma']);
  requireOneOf('dateOrder', options.dateOrder ?? 'dmy', ['dmy', 'mdy', 'ymd']);
  requireBoolean('relativeTimes', options.relativeTimes ?? false);
  for (const [word, value] of Object.entries(options.words ?? {})) requireFinite(`words.${word}`, value);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function') {
    refuse('onWarning', options.onWarning, 'a function');
  }
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  if (options.separator !== undefined && toSeparator(options.separator) === undefined) {
    refuse('separator', options.separator, 'comma, semicolon, tab, space, pipe or one punctuation mark');
  }
  return options;
}
