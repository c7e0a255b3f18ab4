import { badFrame, checkOptions, describe, requireInteger, transduce } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import type { Alarmed, Incident, Instant } from './incident.js';
import { storable } from './storable.js';

/** The options of `incidents`. */
export interface IncidentsOptions {
  /** How many quiet frames in a row may lie inside one incident. Default 10. */
  readonly gap?: number;
}

interface Running<Frame> {
  readonly start: Instant;
  end: Instant;
  peak: Incident<Frame>['peak'];
  alarms: number;
  quiet: number;
  readonly votes: Map<number, number>;
}

interface State<Frame> {
  seen: number;
  opened: number;
  running: Running<Frame> | null;
}

/** A suspect with less than this share of the leader's votes was named by chance. */
const STRAY = 0.1;

function announce<Frame>(id: number, status: Incident['status'], running: Running<Frame>): Incident<Frame> {
  const { start, end, peak, alarms } = running;
  const ranked = [...running.votes].sort((a, b) => b[1] - a[1]);
  const suspects = ranked.filter(([, votes]) => votes >= STRAY * ranked[0][1]).map(([suspect]) => suspect);
  return { id, status, start, end, peak, alarms, suspects };
}

function extend<Frame extends Alarmed>(running: Running<Frame> | null, frame: Frame, seen: number): Running<Frame> {
  const now = { k: frame.k ?? seen, t: frame.t ?? null };
  const peak = { k: now.k, t: now.t, score: frame.score ?? null, frame };
  const incident = running ?? { start: now, end: now, peak, alarms: 0, quiet: 0, votes: new Map() };
  incident.end = now;
  incident.alarms++;
  incident.quiet = 0;
  if ((peak.score ?? 0) > (incident.peak.score ?? 0)) incident.peak = peak;
  // A strong alarm knows more than a marginal one, but no single spike should decide.
  const strength = Math.log1p(Math.max(1, peak.score ?? 1));
  frame.suspects?.forEach((suspect, rank) => {
    incident.votes.set(suspect, (incident.votes.get(suspect) ?? 0) + strength / (rank + 1));
  });
  return incident;
}

/** Merges alarms into incidents. Each is announced twice: when it opens, and when it ends. */
export function incidents<Frame extends Alarmed>(
  options: IncidentsOptions = {},
): OperatorFunction<Frame, Incident<Frame>> {
  const gap = requireInteger('gap', checkOptions('incidents', options, ['gap']).gap ?? 10);

  return transduce<Frame, Incident<Frame>, State<Frame>>({
    name: 'incidents',
    init: () => ({ seen: 0, opened: 0, running: null }),
    save: ({ seen, opened, running }) => ({
      seen,
      opened,
      running: running && { ...running, peak: { ...running.peak, frame: storable(running.peak.frame) } },
    }),
    step(state, frame, emit) {
      if (typeof frame?.alarm !== 'boolean')
        throw badFrame(`alarm is ${describe(frame?.alarm)}: put a detector before it.`);
      const { running } = state;
      const seen = state.seen++;
      if (frame.alarm) {
        state.running = extend(running, frame, seen);
        if (running === null) emit(announce(++state.opened, 'open', state.running));
      } else if (running !== null && ++running.quiet > gap) {
        state.running = null;
        emit(announce(state.opened, 'closed', running));
      }
    },
    flush({ opened, running }, emit) {
      if (running !== null) emit(announce(opened, 'ongoing', running));
    },
  });
}
