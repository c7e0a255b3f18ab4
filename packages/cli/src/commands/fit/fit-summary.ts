import type { Table } from '@residua/io';
import type { ColumnReport, MonitorModel } from '@residua/monitor';
import { amount, duration, figure, percent } from '../../terminal/figures.js';
import { textTable } from '../../terminal/text-table.js';

const KEY = `predicted: the share of a column's variance that the others and the past predict, out of sample.
noise: the size of what is left. smallest bias: the least sudden, lasting error that should be caught.
Both are in the column's own units.`;

function columnRow({ name, role, reason, explained, noise, smallestBias }: ColumnReport, isText: boolean): string[] {
  if (isText) return [name, 'text', '-', '-', '-', 'holds text rather than numbers'];
  return [name, role, percent(explained), figure(noise), figure(smallestBias), role === 'sensor' ? '' : reason];
}

/** What a fit learnt, for the terminal. `table` is the first of the healthy tables. */
export function fitSummary(model: MonitorModel, table: Table): string {
  const unread = table.unread();
  const pace = model.interval === null ? '' : `, one every ${duration(model.interval)}`;
  const columns = textTable(
    [
      ['column', 'role', 'predicted', 'noise', 'smallest bias', ''],
      ...(table.timeColumn === null ? [] : [[table.timeColumn, 'time', '-', '-', '-', '']]),
      ...model.columns.map(column => columnRow(column, unread.get(column.name) === 'text')),
    ],
    'llrrrl',
  );
  const limit = model.threshold === 'moments' ? ' The limit is the distribution-free one, from moments.' : '';
  return `Learnt from ${amount(model.rows, 'row')}${pace}. Watching ${amount(model.channels.length, 'column')}.

${columns}
${KEY}

False alarms: ${percent(model.falseAlarmRate)} asked for, ${percent(model.measuredFalseAlarmRate)} measured on held-out rows.${limit}
`;
}
