import { safeText } from './safe-text.js';

const BAR = 24;
/** Milliseconds before the first report and between later ones. A log gets few lines; a terminal redraws one. */
const PACE = { terminal: { first: 300, next: 100 }, log: { first: 3000, next: 5000 } };

let drawn = false;

/** Takes the bar off the screen, so that other text starts on a clean line. */
export function eraseProgress(): void {
  if (drawn) process.stderr.write('\r\x1b[K');
  drawn = false;
}

export interface Progress {
  /** `share` runs from 0 to 1, or is null where the end is unknown. It needs no timer, so a busy loop may call it. */
  update(share: number | null, detail?: string): void;
  done(): void;
}

/** Shows long work on standard error. Work that ends quickly shows nothing. */
export function progress(label: string): Progress {
  const terminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const pace = terminal ? PACE.terminal : PACE.log;
  let due = performance.now() + pace.first;

  return {
    update(share, detail = '') {
      if (performance.now() < due) return;
      due = performance.now() + pace.next;
      const part = share === null ? null : Math.min(1, Math.max(0, share));
      const bar = terminal && part !== null ? `[${'#'.repeat(Math.round(part * BAR)).padEnd(BAR, '.')}]` : '';
      const percent = part === null ? '' : `${Math.floor(100 * part)}%`;
      const line = safeText([label, bar, percent, detail].filter(Boolean).join(' '));
      process.stderr.write(terminal ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
      drawn = terminal;
    },
    done: eraseProgress,
  };
}
