/** Stands for any run of spaces and tabs. */
export const BLANKS = 'blanks';

/** In the order of preference. */
export const SEPARATORS: ReadonlyMap<string, string> = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['pipe', '|'],
  ['space', BLANKS],
]);

/** The separator that a user means by this, if any. */
export function toSeparator(given: string): string | undefined {
  if (given === '\\t') return '\t';
  return SEPARATORS.get(given) ?? (/^[^\p{L}\d"\r\n]$/u.test(given) ? given : undefined);
}
