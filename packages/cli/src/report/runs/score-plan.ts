import { verdictNames } from '@residua/scenarios';
import type { Plan } from '../reduce/layout.js';
import type { Recordable } from '../reduce/recorder.js';

/** The names of a frame's detectors, each made unique. */
export function detectorNames({ verdicts }: Recordable): string[] {
  return verdictNames({ verdicts } as Parameters<typeof verdictNames>[0]).slice(0, -1);
}

/** The score against its limit. Several detectors each get a line and a lane of their own. */
export function scorePlan(first: Recordable): Plan<Recordable> {
  if (first.score === undefined) return { lanes: [], panels: [] };
  const names = detectorNames(first);
  const several = names.length > 1;
  const lines = several
    ? names.map((label, i) => ({ label, colour: i, read: (frame: Recordable) => frame.verdicts?.[i]?.score }))
    : [{ label: 'score', colour: 0, read: (frame: Recordable) => frame.score }];
  return {
    lanes: several
      ? names.map((label, i) => ({ label: `Alarms of ${label}`, read: frame => frame.verdicts?.[i]?.alarm }))
      : [],
    panels: [{ kind: 'score', title: 'Score: above 1 is an alarm', unit: 'score', lines }],
  };
}
