import { type ErrorCode, ResiduaError } from '@residua/core';
import { readText, sourceName } from '@residua/io';

/** Above the model of a thousand channels. */
const MOST_CHARACTERS = 256 * 2 ** 20;

function parse(text: string, code: ErrorCode): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = /position (\d+)/.exec((cause as Error).message)?.[1];
    const line = (): number => text.slice(0, Number(position)).split('\n').length;
    const cutShort = !text.trimEnd().endsWith('}');
    const damage = cutShort ? 'it is cut short' : `it is not valid JSON${position ? ` at line ${line()}` : ''}`;
    throw new ResiduaError(code, text.trim() === '' ? 'The file is empty.' : `The file is damaged: ${damage}.`, {
      cause,
    });
  }
}

/** Reads a JSON object in any encoding, gzipped or not, and hands it to `check`, whose errors gain the file's name. */
export async function loadJson<Value>(
  path: string,
  code: ErrorCode,
  check: (json: unknown) => Value | Promise<Value>,
): Promise<Value> {
  const name = sourceName(path);
  let text = '';
  let begun = false;
  for await (const piece of readText(path)) {
    if (!begun && /^\s*[^\s{]/.test(piece)) {
      throw new ResiduaError(code, `${name} does not hold a JSON object. Are the files in the right order?`);
    }
    begun ||= /\S/.test(piece);
    text += piece;
    if (text.length > MOST_CHARACTERS)
      throw new ResiduaError('LIMIT_EXCEEDED', `${name} is over the limit of 256 MiB.`);
  }
  try {
    return await check(parse(text, code));
  } catch (error) {
    throw error instanceof ResiduaError
      ? new ResiduaError(error.code, `${name}: ${error.message}`, { cause: error })
      : error;
  }
}
