export type DecimalMark = 'point' | 'comma';

const LONGEST = 400;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

// Thousands may be grouped by the other mark, an apostrophe or a space.
const FORMS: Readonly<Record<DecimalMark, RegExp>> = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}([,'’ ]\d{3})+)(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}([.'’ ]\d{3})+)(,\d+)?|,\d+)([ed][+-]?\d+)?$/i,
};

/**
 * Reads `-12.5` and the like with no allocation, and gives `NaN` for anything else. It is exact, because up to
 * 15 digits and their power of ten are both doubles, so that the one division rounds as `Number` does.
 */
export function readPlainNumber(text: string, markCode: number): number {
  let at = text.charCodeAt(0) === 32 ? 1 : 0;
  const negative = text.charCodeAt(at) === 45;
  if (negative) at++;
  let whole = 0;
  let digits = 0;
  let markAfter = -1;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      whole = 10 * whole + (code - 48);
      digits++;
    } else if (code === markCode && markAfter < 0) markAfter = digits;
    else return Number.NaN;
  }
  if (digits === 0 || digits > 15 || markAfter === digits) return Number.NaN;
  const size = markAfter < 0 ? whole : whole / POWERS_OF_TEN[digits - markAfter];
  return negative ? -size : size;
}

/** Undoes full-width digits, special spaces, the typographic minus, and accountants' `(5)` and `5-`. */
function normalise(text: string): string {
  return text
    .replace(/[\uff01-\uff5e\s]/g, character => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');
}

const WITH_UNIT = /^([+−-]?\d[\d.,]*)(?:\s?(?=[%°])|\s(?=\p{L}))([%°\p{L}][\p{L}/²³23]{0,6})$/u;

/** The two halves of a cell such as `72.1 °C`. */
export function splitUnit(cell: string): { readonly number: string; readonly unit: string } | undefined {
  const match = cell.length < 40 ? WITH_UNIT.exec(cell.trim()) : null;
  return match ? { number: match[1], unit: match[2] } : undefined;
}

/** What to do about a cell with a unit that the rest of its column does not share; empty for any other. */
export function unitAdvice(cell: string): string {
  return splitUnit(cell) ? ' Export the numbers of a column in one unit, or with none.' : '';
}

/** A trimmed text as a number with this decimal mark. One too large for a double is missing. */
export function readNumber(given: string, mark: DecimalMark): number | undefined {
  if (given.length > LONGEST) return undefined;
  const plain = mark === 'point' && /^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(given);
  const text = plain ? given : normalise(given);
  if (!plain && !FORMS[mark].test(text)) return undefined;
  const bare = plain
    ? text
    : text
        .replace(mark === 'point' ? /[,'’ ]/g : /[.'’ ]/g, '')
        .replace(',', '.')
        .replace(/d/i, 'e');
  const value = Number(bare);
  return Number.isFinite(value) ? value : Number.NaN;
}
