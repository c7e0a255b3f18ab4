import { decode } from '../tables/bytes/decode.js';
import { openBytes, sourceName, type TableSource } from '../tables/bytes/open-bytes.js';
import { LARGEST_PAYLOAD } from './decode-payload.js';

/**
 * The lines of a stream, those of each chunk together. A line past the payload limit is cut just after it, so that it
 * costs no memory and the decoder still refuses it. The encoding is never guessed: one bad line must not change it.
 */
export async function* readLines(source: TableSource): AsyncGenerator<string[], void> {
  const name = sourceName(source);
  const extended = (start: string, more: string): string =>
    start.length > LARGEST_PAYLOAD ? start : start + more.slice(0, LARGEST_PAYLOAD + 1 - start.length);
  let unfinished = '';
  for await (const text of decode(openBytes(source, name).chunks, { name, encoding: 'utf-8' })) {
    const lines = text.split('\n');
    lines[0] = extended(unfinished, lines[0]);
    unfinished = lines.pop() as string;
    if (lines.length > 0) yield lines;
  }
  if (unfinished !== '') yield [unfinished];
}
