import type { Verdict } from '@residua/core';
import type { StudiedFrame } from './experiment.js';

/** The name under which a study reports the frame's own alarm, after any vote. */
export const TOGETHER = 'together';

/** The names of a frame's verdicts, each made unique, and then `TOGETHER`. */
export function verdictNames({ verdicts = [] }: StudiedFrame): string[] {
  const names = verdicts.map(verdict => verdict.detector);
  const numbered = (name: string, i: number): string =>
    `${name} ${names.slice(0, i + 1).filter(other => other === name).length}`;
  return [
    ...names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) ? name : numbered(name, i))),
    TOGETHER,
  ];
}

/** The verdict at a place of `verdictNames`. */
export function verdictAt(frame: StudiedFrame, place: number): Partial<Pick<Verdict, 'score' | 'suspects'>> {
  return frame.verdicts?.[place] ?? frame;
}
