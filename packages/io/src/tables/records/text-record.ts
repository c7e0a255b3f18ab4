import type { Lines } from './split-lines.js';

/** One row as text. Its cells may have blanks around them. */
export interface TextRecord {
  readonly line: number;
  readonly cells: readonly string[];
  /** Why it could not be split. It is kept rather than thrown, because a title line may hold anything. */
  readonly damage?: string;
}

/** Turns lines into records. It may hold back a record that goes on in the next batch. */
export interface Splitter {
  split(lines: Lines): TextRecord[];
  end(): TextRecord[];
}

/** A comment, or the fence around text that was copied from Markdown. `#N/A` is a cell, not a comment. */
export const COMMENT = /^\s*(#(\s|$|#+\s)|\/\/|```)/;

export const isBlank = (cell: string): boolean => cell.trim() === '';

/** The number of cells up to the last that holds anything. */
export const filledWidth = (cells: readonly string[]): number => cells.findLastIndex(cell => !isBlank(cell)) + 1;
