import type { Clock } from '../clock.js';
import type { Detail, Run, Stretch } from '../data.js';
import type { Recordable, Recorder } from './recorder.js';

/** The characters that a run's data may take. The page's own code and a few charts bring the file to under 5 MB. */
const ROOM = 4_200_000;
const CLOSE_UP_SHARE = 0.25;
/** Four bytes in base64. */
const CHARACTERS_A_VALUE = 16 / 3;
/** The scores and this many suspects share at least half of the room, however many other channels there are. */
const LEADING_CHANNELS = 8;

export interface RunLabels {
  readonly clock: Clock;
  readonly suspectNames: readonly string[];
  /** The name of the attack's lane; null where the truth is unknown. */
  readonly attack: string | null;
  readonly tags?: Run['tags'];
}

const lengthOf = (value: unknown): number => JSON.stringify(value).length;

function wholeRun<Frame extends Recordable>({ layout, whole, log }: Recorder<Frame>, characters: number): Stretch {
  const { panels } = layout.plan;
  const places = panels.map((_, place) => place);
  const suspected = log.suspects().flatMap(suspect => places.filter(place => panels[place].suspect === suspect));
  const leading = new Set([
    ...places.filter(at => panels[at].kind === 'score'),
    ...suspected.slice(0, LEADING_CHANNELS),
  ]);
  const rest = places.filter(place => !leading.has(place));

  // The lanes take one share, and the times two.
  const share = characters / CHARACTERS_A_VALUE / Math.min(2 * (leading.size + 3), panels.length + 3);
  const main = layout.stretch(whole, [...leading], () => share);
  const left = (characters - lengthOf(main)) / CHARACTERS_A_VALUE / rest.length;
  return { ...main, panels: { ...main.panels, ...layout.stretch(whole, rest, () => left).panels } };
}

function details<Frame extends Recordable>({ log }: Recorder<Frame>, characters: number): Record<number, Detail> {
  let left = characters;
  const kept = log.detailed.map(({ id, detail }) => {
    left -= lengthOf(detail);
    return [id, left >= 0 ? detail : { evidence: detail.evidence }];
  });
  return Object.fromEntries(kept);
}

/** Fits a recording into the file. The incidents come first, and the plots are as fine as the rest of the room allows. */
export function packRun<Frame extends Recordable>(recorder: Recorder<Frame>, labels: RunLabels): Run {
  const { log, layout } = recorder;
  const { clock, suspectNames, attack, tags } = labels;
  const panels = layout.plan.panels.map(panel => ({
    ...panel,
    lines: panel.lines.map(({ label, colour }) => ({ label, colour })),
  }));
  // A trace's own fields take about as much as its panel's description.
  const room = Math.max(ROOM / 10, ROOM - lengthOf([log.listed, panels, panels, suspectNames]));
  const whole = wholeRun(recorder, room * (1 - CLOSE_UP_SHARE));
  const exact = [whole.times, whole.lanes, ...Object.values(whole.panels)].every(trace => trace.width === 1);
  const lanes = layout.plan.lanes.map(lane => lane.label);
  return {
    clock,
    lanes: [
      attack,
      lanes.length === 0 ? 'Alarms' : recorder.voted ? 'Alarms, after combining the detectors' : null,
      ...lanes,
    ],
    tags,
    panels,
    whole,
    suspectNames,
    suspects: log.suspects(),
    incidentCount: log.count,
    incidents: log.listed,
    details: details(recorder, exact ? 0 : room * CLOSE_UP_SHARE),
  };
}
