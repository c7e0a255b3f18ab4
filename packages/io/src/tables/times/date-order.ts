import { describe, type ResiduaError } from '@residua/core';
import { type TablePlace, tableError } from '../table-error.js';
import { DAY, type DateOrder, parseStamp, type Stamp, stampTime } from './dates.js';

/**
 * Works out which number of a date such as 04/07/16 is the day. An order is ruled out by a date that it cannot read,
 * or by leaping a month or a year where another order passes from one day into the next.
 */
export class DateOrderFinder {
  private orders: DateOrder[] = ['dmy', 'mdy', 'ymd'];
  private last: Stamp | undefined;
  /** The first date that left the order open. */
  private example: { readonly text: string; readonly line: number } | undefined;
  private dayChanged = false;
  private ordersDiffer = false;

  /** Whether the dates so far leave nothing to find out. */
  get settled(): boolean {
    return this.orders.length === 1 || this.last?.order !== undefined;
  }

  add(text: string, line: number): void {
    const stamp = this.settled ? undefined : parseStamp(text.trim());
    const { last } = this;
    if (!stamp) return;
    if (last?.parts.every((part, i) => part === stamp.parts[i])) {
      this.last = stamp;
      return;
    }
    const possible = this.orders.filter(order => stampTime(stamp, order) !== undefined);
    // No order reads it: it is refused, with its line, when its row is read.
    if (possible.length === 0) return;
    const step = (order: DateOrder): number =>
      Math.abs((stampTime(stamp, order) ?? 0) - (stampTime(last ?? stamp, order) ?? 0));
    const smooth = last ? possible.filter(order => step(order) < DAY) : [];
    this.orders = smooth.length > 0 ? smooth : possible;
    this.example ??= { text: text.trim(), line };
    this.dayChanged ||= last !== undefined;
    this.ordersDiffer ||= Number(stamp.parts[0]) !== Number(stamp.parts[1]);
    this.last = stamp;
  }

  /** The order that the dates prove, or that custom gives them: a two-digit year comes last, and dots put the day first. */
  order(): DateOrder | undefined {
    if (this.last?.order) return this.last.order;
    const usual = this.orders.length > 1 ? this.orders.filter(order => order !== 'ymd') : this.orders;
    return usual.length === 1 || this.last?.dotted ? usual[0] : undefined;
  }

  /** Whether either order gives the same times, or with `relative` the same steps between them. */
  harmless(relative: boolean): boolean {
    return !this.ordersDiffer || (relative && !this.dayChanged);
  }

  error(place: TablePlace): ResiduaError {
    const message = `${describe(this.example?.text)} may have the day or the month first, and no other date tells. Say which with --date-order dmy or --date-order mdy.`;
    return tableError('AMBIGUOUS_TABLE', { ...place, line: this.example?.line }, message);
  }
}
