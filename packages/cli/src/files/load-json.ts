import { describe, type ErrorCode, ResiduaError, withPlace } from '@residua/core';
import { readText, sourceName } from '@residua/io';

/** Above the model of a thousand channels. */
const MOST_CHARACTERS = 256 * 2 ** 20;

/** V8 gives either the position of a fault, or the character there and up to ten on each side. */
function faultPosition(text: string, message: string): number | undefined {
  const stated = /in JSON at position (\d+)|after JSON at position (\d+)/.exec(message);
  if (stated) return Number(stated[1] ?? stated[2]);
  const [, character, cut, around] = /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not/s.exec(message) ?? [];
  if (around === undefined) return undefined;
  return cut ? text.indexOf(around) + 10 : text.indexOf(character);
}

function placeOf(text: string, position: number | undefined): string {
  if (position === undefined) return '';
  const lines = text.slice(0, position).split('\n');
  const near = lines[lines.length - 1].slice(-15) + text.slice(position, position + 15).split('\n')[0];
  return ` at line ${lines.length}, near ${describe(near.trim())}`;
}

function parse(text: string, code: ErrorCode): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const position = faultPosition(text, (cause as Error).message);
    const cutShort = !text.trimEnd().endsWith('}');
    const damage = cutShort ? 'it is cut short' : `it is not valid JSON${placeOf(text, position)}`;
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
      const advice = /^\s*(\/[/*]|```)/.test(piece)
        ? 'It must begin with "{": JSON has no comments or fences.'
        : 'Are the files in the right order?';
      throw new ResiduaError(code, `${name} does not hold a JSON object. ${advice}`);
    }
    begun ||= /\S/.test(piece);
    text += piece;
    if (text.length > MOST_CHARACTERS)
      throw new ResiduaError('LIMIT_EXCEEDED', `${name} is over the limit of 256 MiB.`);
  }
  try {
    return await check(parse(text, code));
  } catch (error) {
    throw withPlace(name, error);
  }
}
