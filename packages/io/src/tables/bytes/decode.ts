import { isAscii, isUtf8 } from 'node:buffer';
import { tableError } from '../table-error.js';
import { openBytes, sourceName, type TableSource } from './open-bytes.js';

const NOT_TEXT: readonly (readonly [signature: string, what: string])[] = [
  ['504b0304', 'a workbook or a zip archive: save the sheet as CSV, or unpack it'],
  ['d0cf11e0', 'an Excel workbook: save the sheet as CSV'],
  ['5041523115', 'a Parquet file: export it as CSV'],
  ['25504446', 'a PDF document, not a table'],
  ['fffe0000', 'UTF-32 text: save it as UTF-8'],
  ['0000feff', 'UTF-32 text: save it as UTF-8'],
  ['425a683931', 'compressed with bzip2: unpack it, or use gzip'],
  ['fd377a58', 'compressed with xz: unpack it, or use gzip'],
  ['28b52ffd', 'compressed with zstd: unpack it, or use gzip'],
];

/** How many bytes, from the first that is not ASCII, tell UTF-8 from Windows-1252. */
const EVIDENCE = 256;

export interface Decoding {
  readonly name: string;
  readonly encoding?: string | undefined;
  readonly warn?: (message: string) => void;
}

function encodingOf(head: Buffer, { name, encoding }: Decoding): string | undefined {
  const start = head.toString('hex', 0, 8);
  const known = NOT_TEXT.find(([signature]) => start.startsWith(signature));
  if (known) throw tableError('INVALID_TABLE', { name }, `this is ${known[1]}.`);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  if (encoding !== undefined) return encoding;
  if (/^((?!00)..00){3}/.test(start)) return 'utf-16le';
  if (/^(00(?!00)..){3}/.test(start)) return 'utf-16be';
  if (head.subarray(0, 8).includes(0)) throw tableError('INVALID_TABLE', { name }, 'this is binary data, not text.');
  return undefined;
}

/** The bytes that decide, or nothing while more are needed. */
function evidenceIn(held: Buffer): Buffer | undefined {
  const lineEnd = held.subarray(0, EVIDENCE).findIndex(byte => byte === 10 || byte === 13);
  if (lineEnd >= 0) return held.subarray(0, lineEnd);
  if (held.length <= EVIDENCE) return undefined;
  let end = EVIDENCE;
  while (end > EVIDENCE - 3 && (held[end] & 0xc0) === 0x80) end--;
  return held.subarray(0, end);
}

function guess(evidence: Buffer, { warn }: Decoding): TextDecoder {
  if (isUtf8(evidence)) return new TextDecoder('utf-8');
  warn?.('the text is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding.');
  return new TextDecoder('windows-1252');
}

/** Bytes as text. With no mark and no option, the first bytes that are not ASCII settle the encoding. */
export async function* decode(chunks: AsyncIterable<Buffer>, decoding: Decoding): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let held: Buffer | undefined;
  for await (const chunk of chunks) {
    if (held === undefined) {
      const encoding = encodingOf(chunk, decoding);
      if (encoding !== undefined) decoder = new TextDecoder(encoding);
      held = Buffer.alloc(0);
    }
    if (decoder) yield decoder.decode(chunk, { stream: true });
    else if (held.length === 0 && isAscii(chunk)) yield chunk.toString('latin1');
    else {
      const plain = held.length === 0 ? chunk.findIndex(byte => byte > 127) : 0;
      held = Buffer.concat([held, chunk.subarray(plain)]);
      const evidence = evidenceIn(held);
      decoder = evidence && guess(evidence, decoding);
      yield chunk.toString('latin1', 0, plain) + (decoder?.decode(held, { stream: true }) ?? '');
    }
  }
  if (decoder) yield decoder.decode();
  else if (held?.length) yield guess(held, decoding).decode(held, { stream: true });
}

/** The text of a file or stream, in pieces, whatever its encoding and whether or not it is gzipped. */
export function readText(source: TableSource): AsyncIterable<string> {
  const name = sourceName(source);
  return decode(openBytes(source, name).chunks, { name });
}
