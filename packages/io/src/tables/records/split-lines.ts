import { LIMITS } from '../limits.js';
import { tableError } from '../table-error.js';

/** Consecutive lines, and the number of the first. */
export interface Lines {
  readonly first: number;
  readonly texts: readonly string[];
}

/** Text as batches of lines, whichever of LF, CRLF and CR ends each. */
export async function* splitLines(pieces: AsyncIterable<string>, name: string): AsyncGenerator<Lines> {
  let first = 1;
  let unfinished = '';
  let afterReturn = false;
  for await (const piece of pieces) {
    if (piece === '') continue;
    const text = afterReturn && piece[0] === '\n' ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    const texts = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    texts[0] = unfinished + texts[0];
    const long = texts.findIndex(line => line.length > LIMITS.lineLength);
    if (long >= 0) {
      const message = `the line is longer than the limit of ${LIMITS.lineLength} characters.`;
      throw tableError('LIMIT_EXCEEDED', { name, line: first + long }, message);
    }
    unfinished = texts.pop() as string;
    if (texts.length > 0) yield { first, texts };
    first += texts.length;
  }
  if (unfinished !== '') yield { first, texts: [unfinished] };
}
