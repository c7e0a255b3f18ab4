import type { Judged } from '@residua/core';
import { safeText } from '../terminal/safe-text.js';

/** Where a frame came from: its row counted from 1, and its time as residua formats it, which needs no escapes. */
export interface Place {
  readonly row: number;
  readonly time: string | null;
}

export type PlacedVerdict = Place & Pick<Judged, 'score' | 'alarm' | 'suspects'>;

/** A frame's verdict as users see it, with names for suspects. */
export type VerdictRecord = Omit<PlacedVerdict, 'suspects'> & { readonly suspects: readonly string[] };

export function verdictRecord(frame: PlacedVerdict, columns: readonly string[]): VerdictRecord {
  const { row, time, score, alarm } = frame;
  return { row, time, score, alarm, suspects: frame.suspects.map(suspect => columns[suspect]) };
}

/** A template would put each score in the engine's cache of numbers, where it outlives a collection: twice the cost. */
export const scoreText = (score: number | null): string => JSON.stringify(score);

const QUIET = ',"alarm":false,"suspects":[]}\n';

/** The JSON of `verdictRecord` and a line feed. Written out, because it is made for every row. */
export function verdictLine({ row, time, score, alarm, suspects }: PlacedVerdict, columns: readonly string[]): string {
  const when = time === null ? ',"time":null,"score":' : `,"time":"${time}","score":`;
  const names = suspects.length === 0 ? '' : safeText(JSON.stringify(suspects.map(suspect => columns[suspect])));
  const ending = alarm || names ? `,"alarm":${alarm},"suspects":${names || '[]'}}\n` : QUIET;
  return `{"row":${row}${when}${scoreText(score)}${ending}`;
}
