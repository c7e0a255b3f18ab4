// Control characters, line and paragraph separators, and the marks that reorder text.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that a terminal shows and cannot obey. The escapes are JSON's, so JSON text stays valid. */
export function safeText(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** As `safeText`, but line feeds are kept. */
export function safeLines(text: string): string {
  return text.split('\n').map(safeText).join('\n');
}
