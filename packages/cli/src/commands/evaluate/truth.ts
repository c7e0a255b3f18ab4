import { ResiduaError } from '@residua/core';
import { type Intervals, someOf, type Table, type TableRow } from '@residua/io';
import { warn } from '../../terminal/messages.js';

/** Whether each row lay in an attack; null where nobody knows. */
export type Truth = (row: TableRow) => boolean | null;

/** Words that label columns use, beside those that every table may. */
export const LABEL_WORDS = { normal: 0, healthy: 0, benign: 0, ok: 0, attack: 1, anomaly: 1, anomalous: 1, fault: 1 };

/** 0 is healthy, and anything above it an attack or the number of a fault. Below 0, as in −999, is unknown. */
export function labelTruth(label: number): boolean | null {
  return label >= 0 ? label > 0 : null;
}

/** The truth of rows that come in any order, and a warning of intervals that none of them lay in. */
export function intervalTruth({ name, by, spans }: Intervals, table: Table): { of: Truth; finish(): void } {
  if (by === 'time' && table.timeColumn === null) {
    throw new ResiduaError(
      'MISSING_COLUMN',
      `${name} lists times, but ${table.name} has none: list row numbers instead.`,
    );
  }
  // reach[i] is the latest end among the spans up to i, so that one search also serves spans that overlap.
  let latest = Number.NEGATIVE_INFINITY;
  const reach = spans.map(({ end }) => {
    latest = Math.max(latest, end);
    return latest;
  });
  const seen = { first: Number.POSITIVE_INFINITY, last: Number.NEGATIVE_INFINITY };

  return {
    of(row) {
      const place = by === 'row' ? row.row : row.t;
      if (place === null) return null;
      seen.first = Math.min(seen.first, place);
      seen.last = Math.max(seen.last, place);
      let [begun, notBegun] = [0, spans.length];
      while (begun < notBegun) {
        const middle = (begun + notBegun) >> 1;
        if (spans[middle].start <= place) begun = middle + 1;
        else notBegun = middle;
      }
      return begun > 0 && place <= reach[begun - 1];
    },
    finish() {
      const outside = spans.filter(({ start, end }) => end < seen.first || start > seen.last).map(({ line }) => line);
      if (outside.length > 0)
        warn(`${name}: outside the rows of ${table.name}, and not counted: line ${someOf(outside)}.`);
    },
  };
}
