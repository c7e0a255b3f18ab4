import { describe } from '@residua/core';
import { LIMITS } from '../limits.js';
import type { Lines } from './split-lines.js';
import { COMMENT, type Splitter, type TextRecord } from './text-record.js';

const DEEPEST = 8;
const NOT_JSON = 'this is not a whole JSON object. NDJSON has one object on each line.';

const holdsNoRow = (text: string): boolean => /^[[\]]?$/.test(text.trim()) || COMMENT.test(text);

function parseLine(line: string): object | undefined {
  const text = line.trim().replace(/^\[(?=\s*\{)|,$|(?<=\})\]$/g, '');
  if (text[0] !== '{' && text[0] !== '[') return undefined;
  try {
    return JSON.parse(text);
  } catch {
    try {
      // Python writes these bare, though JSON has no such values.
      return JSON.parse(text.replace(/([:,[] ?)(-?Infinity|NaN)(?= ?[,}\]])/g, '$1"$2"'));
    } catch {
      return undefined;
    }
  }
}

/** Whether these lines are JSON rather than delimited text. */
export function looksLikeJson(sample: readonly Lines[]): boolean {
  const first = sample.flatMap(({ texts }) => texts).find(text => !holdsNoRow(text)) ?? '';
  return /^(\[\s*)?\{\s*("|$)/.test(first.trim()) || parseLine(first) !== undefined;
}

/** Splits NDJSON. Each key is a column, and the key of a nested value is its path, such as `pump.flow`. */
export class JsonSplitter implements Splitter {
  private readonly places: Map<string, number>;
  private readonly fixed: boolean;
  private warned = false;

  /** Without `names` it learns them from what it splits. */
  constructor(
    names?: readonly string[],
    private readonly warn?: (message: string) => void,
  ) {
    this.places = new Map(names?.map((name, place) => [name, place]));
    this.fixed = names !== undefined;
  }

  get names(): string[] {
    return [...this.places.keys()];
  }

  split({ first, texts }: Lines): TextRecord[] {
    return texts.flatMap((text, i): TextRecord[] => {
      if (holdsNoRow(text)) return [];
      const value = parseLine(text);
      if (value === undefined) return [{ line: first + i, cells: [], damage: NOT_JSON }];
      const cells = new Array<string>(this.places.size).fill('');
      for (const [key, entry] of Object.entries(value)) {
        this.fill(cells, Array.isArray(value) ? `column ${Number(key) + 1}` : key, entry, 1);
      }
      // A record with no readings is still a row, unlike a blank line.
      if (cells[0] === '') cells[0] = 'null';
      return [{ line: first + i, cells }];
    });
  }

  end(): TextRecord[] {
    return [];
  }

  private fill(cells: string[], path: string, value: unknown, depth: number): void {
    if (typeof value === 'object' && value !== null) {
      if (depth === DEEPEST) return;
      for (const [key, entry] of Object.entries(value)) this.fill(cells, `${path}.${key}`, entry, depth + 1);
      return;
    }
    if (!this.fixed && !this.places.has(path) && this.places.size <= LIMITS.columns) {
      this.places.set(path, this.places.size);
    }
    const place = this.places.get(path);
    if (place !== undefined) cells[place] = String(value);
    else if (!this.warned && value !== null) {
      this.warned = true;
      this.warn?.(`keys that the first lines lack, such as ${describe(path)}, were not read.`);
    }
  }
}
