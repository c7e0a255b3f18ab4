import { InvalidArgumentError } from 'commander';

/** A share such as `0.01` or `1%`. */
export function parseShare(text: string): number {
  const share = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (share > 0 && share < 1) return share;
  throw new InvalidArgumentError('It must lie above 0 and below 1, such as 0.01 or 1%.');
}

/** Makes a parser of whole numbers from `least` on. */
export function parseWhole(least: number): (text: string) => number {
  return text => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number, at least ${least}.`);
  };
}

/** Names split by commas. A flag that is given again adds to the list. */
export function parseList(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map(name => name.trim());
  return [...earlier, ...names.filter(name => name !== '')];
}

/** Data rows counted from 1, ends included: `1:400`, `401:` or `:400`. */
export function parseRows(text: string): { from: number; to?: number } {
  const match = /^(\d{0,15}):(\d{0,15})$/.exec(text);
  const from = Number(match?.[1] || 1);
  const to = match?.[2] ? Number(match[2]) : undefined;
  if (match && from >= 1 && from <= (to ?? from)) return to === undefined ? { from } : { from, to };
  throw new InvalidArgumentError('It must be first:last, counted from 1, such as 1:400 or 401: for the rest.');
}
