import { describe } from '@residua/core';
import { incidentText } from '../../detection/incident-text.js';
import { verdictLine } from '../../detection/verdict-line.js';
import { eventRecord, placeOf } from '../../live/event-record.js';
import type { LiveEvent } from '../../live/live-graph.js';
import { duration } from '../../terminal/figures.js';
import { safeText } from '../../terminal/safe-text.js';

export type PlantEvent = LiveEvent & { readonly plant: string };

function asText(event: PlantEvent, columns: readonly string[]): string {
  if (event.type === 'verdict') return '';
  const where = event.plant === '' ? '' : `Plant ${safeText(describe(event.plant))}: `;
  if (event.type === 'silence') return `${where}Silence: no sample for ${duration(event.after)}\n\n`;
  return `${where}${incidentText(event.incident, columns)}\n`;
}

/** The lines of `detect`, with the plant in front where there is one. */
function asJson(event: PlantEvent, columns: readonly string[]): string {
  if (event.type === 'incident') return '';
  if (event.type === 'silence') return `${safeText(JSON.stringify(eventRecord(event, event.plant, columns)))}\n`;
  const { score, alarm, suspects } = event.frame;
  const line = verdictLine(Object.assign(placeOf(event.frame), { score, alarm, suspects }), columns);
  return event.plant === '' ? line : `{"plant":${safeText(JSON.stringify(event.plant))},${line.slice(1)}`;
}

export const EVENT_TEXT = { text: asText, ndjson: asJson };
