import { ResiduaError } from '@residua/core';

/** NATS's default limit, and room for a sample of tens of thousands of sensors. */
export const LARGEST_PAYLOAD: number = 2 ** 20;

const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true });

export function badMessage(problem: string): ResiduaError {
  return new ResiduaError('INVALID_MESSAGE', problem);
}

function decodeText(payload: Uint8Array): string {
  try {
    return utf8.decode(payload);
  } catch {
    throw badMessage('the payload is not UTF-8 text.');
  }
}

/** Python's `json.dumps` writes NaN and Infinity bare, and firmware often ends a text with a zero byte. */
function mend(text: string): string {
  let inString = false;
  return text.replace(/\\.|"|NaN|-?Infinity|\0$/gs, token => {
    if (token === '"') inString = !inString;
    if (inString || token === '"' || token.startsWith('\\')) return token;
    return token === '\0' ? '' : 'null';
  });
}

/** The JSON value in a payload. A lone word, such as `ON`, is read as a text. Anything else is `INVALID_MESSAGE`. */
export function decodePayload(payload: Uint8Array | string): unknown {
  if (payload.length > LARGEST_PAYLOAD) throw badMessage(`the payload is larger than ${LARGEST_PAYLOAD} bytes.`);
  const text = typeof payload === 'string' ? payload : decodeText(payload);
  try {
    return JSON.parse(text);
  } catch {
    const mended = mend(text).trim();
    if (mended === '') throw badMessage('the payload is empty.');
    try {
      return JSON.parse(mended);
    } catch {
      if (/^[\w.+-]{1,32}$/.test(mended)) return mended;
      // The parser's own message quotes the payload, which may be anything at all.
      throw badMessage('the payload is not JSON.');
    }
  }
}
