import type { Instant } from '@residua/detectors';
import { formatTime } from '@residua/io';
import { type Place, verdictRecord } from '../detection/verdict-line.js';
import type { LiveEvent } from './live-graph.js';

export function placeOf({ k, t }: Instant): Place {
  return { row: k + 1, time: t === null ? null : formatTime(t) };
}

/** An event as it is published: rows counted from 1, times as text, and names for suspects. */
export function eventRecord(event: LiveEvent, plant: string, columns: readonly string[]): object {
  const heading = { type: event.type, plant: plant === '' ? null : plant };
  if (event.type === 'silence') return Object.assign(heading, { seconds: event.after / 1000 });
  if (event.type === 'verdict') {
    const { score, alarm, suspects } = event.frame;
    return Object.assign(
      heading,
      verdictRecord(Object.assign(placeOf(event.frame), { score, alarm, suspects }), columns),
    );
  }
  const { id, status, start, end, peak, alarms, suspects } = event.incident;
  return {
    ...heading,
    id,
    status,
    start: placeOf(start),
    end: placeOf(end),
    peak: { ...placeOf(peak), score: peak.score },
    alarms,
    suspects: suspects.map(suspect => columns[suspect]),
  };
}
