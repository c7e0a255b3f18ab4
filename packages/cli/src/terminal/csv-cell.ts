import { safeText } from './safe-text.js';

/** A spreadsheet would run `=1+1`. The apostrophe makes it text, also where the sheet splits cells at another mark. */
const inert = (name: string): string => safeText(name).replace(/(^|[,;])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");

/** Users' names as one cell of CSV, with a bar between them. */
export function csvCell(names: readonly string[]): string {
  const text = names.map(inert).join('|');
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
