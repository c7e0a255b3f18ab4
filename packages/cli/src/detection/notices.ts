import { amount } from '../terminal/figures.js';
import { warn } from '../terminal/messages.js';
import type { Detected } from './detection.js';

/** How many different notices of one kind are shown. Gaps differ only in their place, so the first stands for all. */
const SHOWN = { gap: 1, other: 3 };

export interface NoticeLog {
  add(frame: Pick<Detected, 'notices'> & { readonly row?: number }): void;
  finish(): void;
}

/** Warns of the first notices of each kind as they come, and counts the rest. `name` is that of the source. */
export function noticeLog(name: string): NoticeLog {
  const counts = new Map<string, number>();
  const shown = (kind: string): number => (kind === 'gap' ? SHOWN.gap : SHOWN.other);

  return {
    add({ notices, row }) {
      if (!notices?.length) return;
      for (const { kind, message } of notices) {
        const seen = counts.get(kind) ?? 0;
        counts.set(kind, seen + 1);
        if (seen < shown(kind)) warn(`${name}${row === undefined ? '' : `, row ${row}`}: ${message}`);
      }
    },
    finish() {
      for (const [kind, seen] of counts) {
        if (seen > shown(kind)) warn(`${name}: ${amount(seen - shown(kind), `more ${kind} warning`)} not shown.`);
      }
    },
  };
}
