import { eraseProgress } from './progress.js';
import { safeText } from './safe-text.js';

/** One line on standard error. */
export function note(text: string): void {
  eraseProgress();
  process.stderr.write(`${safeText(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}
