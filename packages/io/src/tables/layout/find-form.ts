import { describe } from '@residua/core';
import { type CellKind, commonKind, isValue, kindOf } from '../cells/cell-kind.js';
import type { CellReader } from '../cells/cell-reader.js';
import { LIMITS } from '../limits.js';
import { DelimitedSplitter } from '../records/delimited.js';
import { JsonSplitter, looksLikeJson } from '../records/json-lines.js';
import { toSeparator } from '../records/separators.js';
import type { Lines } from '../records/split-lines.js';
import { COMMENT, filledWidth, type Splitter, type TextRecord } from '../records/text-record.js';
import { someOf, tableError } from '../table-error.js';
import type { TableOptions } from '../table-options.js';
import { isNameByPlace, nameByPlace } from './column-names.js';
import { findData } from './find-data.js';
import { findHeader, headerAt } from './find-header.js';
import { findSeparator } from './find-separator.js';
import { findUnits, splitWithoutUnits, withoutUnits } from './find-units.js';

/** What the top of a table shows of its form. */
export interface Form {
  /** One for each column, all different. */
  readonly names: readonly string[];
  readonly kinds: readonly CellKind[];
  readonly hasHeader: boolean;
  /** The records above the data. They may come again where files were joined. */
  readonly above: readonly TextRecord[];
  /** The first data records. */
  readonly data: readonly TextRecord[];
  /** Null for JSON. */
  readonly separator: string | null;
  splitter(): Splitter;
}

export interface FormContext {
  readonly name: string;
  readonly options: TableOptions;
  readonly reader: CellReader;
  warn(message: string): void;
}

type Outline = Omit<Form, 'kinds'>;

function splitAll(splitter: Splitter, sample: readonly Lines[], name: string): TextRecord[] {
  const records = sample.flatMap(lines => splitter.split(lines));
  const wide = records.find(({ cells }) => cells.length > LIMITS.columns);
  if (!wide) return records.filter(({ cells, damage }) => damage || filledWidth(cells) > 0);
  throw tableError(
    'LIMIT_EXCEEDED',
    { name, line: wide.line },
    `there are more columns than the limit of ${LIMITS.columns}.`,
  );
}

function jsonOutline(sample: readonly Lines[], { name, warn }: FormContext): Outline {
  const learner = new JsonSplitter();
  const [first] = splitAll(learner, sample, name);
  if (first?.damage) throw tableError('INVALID_TABLE', { name, line: first.line }, first.damage);
  const { names } = learner;
  const data = splitAll(new JsonSplitter(names), sample, name);
  const splitter = (): Splitter => new JsonSplitter(names, warn);
  return { names, hasHeader: !names.every(isNameByPlace), above: [], data, separator: null, splitter };
}

function delimitedOutline(sample: readonly Lines[], { name, options, reader, warn }: FormContext): Outline {
  const separator = toSeparator(options.separator ?? '') ?? findSeparator(sample, reader);
  const splitter = (): Splitter => new DelimitedSplitter(separator);
  const sampler = splitter();
  const records = splitAll(sampler, sample, name);
  const chosen = options.header ? records.findIndex(({ line }) => line === options.header) : -1;
  if (options.header && chosen < 0) {
    throw tableError(
      'INVALID_TABLE',
      { name },
      `--header names line ${options.header}, which is blank or too far down.`,
    );
  }

  const block = findData(records.slice(chosen + 1), reader);
  const above = records.slice(0, chosen + 1 + block.start);
  const data = records.slice(above.length).filter(({ cells }) => !COMMENT.test(cells[0] ?? ''));
  if (data.length === 0) {
    const damaged = [...records, ...sampler.end()].find(({ damage }) => damage);
    if (damaged?.damage) throw tableError('INVALID_TABLE', { name, line: damaged.line }, damaged.damage);
    return { names: [], hasHeader: above.length > 0, above, data, separator, splitter };
  }

  const preamble = { name, above, data, separator, reader };
  const given = chosen >= 0 ? headerAt(records[chosen], preamble) : undefined;
  const header = options.header === undefined ? findHeader(preamble, options.columns ?? []) : given;
  const skipped = above
    .filter(({ line, cells }) => line !== header?.line && !/^sep=/i.test(cells[0]))
    .map(({ line }) => line);
  if (skipped.length > 0 && options.header === undefined) {
    const names = header ? `the names are on line ${header.line}` : 'no line names the columns';
    warn(`${names}; skipped above the data: line ${someOf(skipped)}. If that is wrong, give --header.`);
  }
  // Columns that are empty from top to bottom, as a separator at the end of each line makes, are none.
  const widest = Math.max(...data.map(({ cells }) => Math.min(block.width, filledWidth(cells))));
  const width = header ? Math.max(filledWidth(header.cells), Math.min(widest, header.cells.length)) : widest;
  const names = Array.from({ length: width }, (_, place) => header?.cells[place] || nameByPlace(place));
  return { names, hasHeader: header !== undefined, above, data, separator, splitter };
}

/** Two columns of readings cannot share a name. Others, such as the quality beside each tag, are told apart by place. */
function distinct(names: readonly string[], kinds: readonly CellKind[], table: string): string[] {
  const first = new Map<string, number>();
  for (const [place, name] of names.entries()) {
    const earlier = first.get(name);
    if (earlier !== undefined && kinds[earlier] === 'number' && kinds[place] === 'number') {
      const message = `columns ${earlier + 1} and ${place + 1} are both named ${describe(name)}. Rename one, or give --header 0 to go by position.`;
      throw tableError('AMBIGUOUS_TABLE', { name: table }, message);
    }
    if (earlier === undefined || kinds[place] === 'number') first.set(name, place);
  }
  return names.map((name, place) => (first.get(name) === place ? name : `${name} (${nameByPlace(place)})`));
}

function stripUnits(outline: Outline, { reader, warn }: FormContext): Outline {
  const { names, data, splitter } = outline;
  const units = findUnits(data, names.length, reader);
  if (units.size === 0) return outline;
  const columns = Array.from(units, ([place, unit]) => `${describe(names[place])} in ${describe(unit)}`);
  warn(`read as the numbers before their unit: ${someOf(columns)}.`);
  return { ...outline, data: withoutUnits(data, units), splitter: () => splitWithoutUnits(splitter(), units) };
}

export function findForm(sample: readonly Lines[], context: FormContext): Form {
  const { name, options, reader } = context;
  const isJson = options.separator === undefined && looksLikeJson(sample);
  const outline = stripUnits((isJson ? jsonOutline : delimitedOutline)(sample, context), context);
  // Lines with nothing but text are a footer or a mistake, and say nothing of the columns.
  const rows = outline.data.filter(({ cells }) => cells.some(cell => isValue(kindOf(cell, reader))));
  const column = (place: number): string[] => rows.map(({ cells }) => cells[place] ?? '');
  const kinds = outline.names.map((_, place) => commonKind(column(place).map(cell => kindOf(cell, reader))));
  reader.learn(
    kinds.flatMap((kind, place) => (kind === 'number' ? column(place) : [])),
    outline.separator,
  );
  return { ...outline, names: distinct(outline.names, kinds, name), kinds };
}
