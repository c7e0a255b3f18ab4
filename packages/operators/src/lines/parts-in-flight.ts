import { describe, type ReportDrop, type Timed } from '@residua/core';
import { readStageReading, type StageReading } from './stage-reading.js';

/** One part's readings, from all stages. */
export interface JoinedPart extends Timed {
  readonly part: string | number;
  /** `NaN` where a reading is missing. */
  readonly y: number[];
  /** The stages with sensors that skipped the part or never reported. */
  readonly missingStages: number[];
  /** Anything but `finished` means that it was given up: out of time, pushed out, or cut off by the stream's end. */
  readonly ended: 'finished' | 'timeout' | 'overflow' | 'end';
}

interface OpenPart {
  readonly part: string | number;
  readonly opened: number;
  /** For each stage: undefined until it reports, and null if it skipped the part. */
  readonly readings: (readonly number[] | null | undefined)[];
  waitingFor: number;
  t: number;
}

export interface Flight {
  k: number;
  /** The latest time that any reading has had. */
  now: number;
  /** Both are in the order of their times. `closed` tells a late reading from a new part. */
  readonly open: Map<string, OpenPart>;
  readonly closed: Map<string, number>;
}

export interface JoinRules {
  readonly sensors: readonly number[];
  readonly timeout: number;
  readonly limit: number;
  readonly finishOnLast: boolean;
  readonly report: ReportDrop;
}

/** The bookkeeping of `joinParts`, with no clock in it. */
export class PartsInFlight {
  /** No part's time runs out before this. */
  due: number;
  private readonly measuring: number;
  private readonly lastStage: number;

  constructor(
    private readonly rules: JoinRules,
    private readonly flight: Flight,
    private readonly emit: (part: JoinedPart) => void,
  ) {
    this.due = (flight.open.values().next().value?.opened ?? Number.POSITIVE_INFINITY) + rules.timeout;
    this.measuring = rules.sensors.filter(size => size > 0).length;
    this.lastStage = rules.sensors.findLastIndex(size => size > 0);
  }

  add(reading: StageReading, arrival: number): void {
    const { flight, rules } = this;
    const { id, y, t } = readStageReading(reading, rules.sensors, arrival);
    const { part, stage } = reading;
    flight.now = Math.max(flight.now, t);
    this.expire(flight.now);
    if (rules.sensors[stage] === 0) return;

    const known = flight.open.get(id);
    const closed = flight.closed.get(id) ?? Number.NEGATIVE_INFINITY;
    if (known ? known.readings[stage] !== undefined : flight.now < closed + rules.timeout) {
      const what = `Stage ${stage} reported part ${describe(part)}`;
      if (known) rules.report('duplicate', `${what} again; its first reading stands.`);
      else rules.report('late', `${what} after that part had been passed on.`);
      return;
    }
    const readings = known?.readings ?? rules.sensors.map(() => undefined);
    const open = known ?? { part, opened: flight.now, readings, waitingFor: this.measuring, t };
    flight.open.set(id, open);
    this.due = Math.min(this.due, open.opened + rules.timeout);
    readings[stage] = y;
    open.t = Math.max(open.t, t);
    if (--open.waitingFor === 0 || (rules.finishOnLast && stage === this.lastStage)) this.close(id, 'finished');
    else if (flight.open.size > rules.limit) this.close(flight.open.keys().next().value as string, 'overflow');
  }

  /** Gives up the parts whose time has run out. */
  expire(now: number): void {
    if (now < this.due) return;
    for (const [id, { opened }] of this.flight.open) {
      this.due = opened + this.rules.timeout;
      if (now < this.due) return;
      this.close(id, 'timeout', now);
    }
    this.due = Number.POSITIVE_INFINITY;
  }

  flush(): void {
    for (const id of this.flight.open.keys()) this.close(id, 'end');
  }

  private close(id: string, ended: JoinedPart['ended'], now = this.flight.now): void {
    const { open, closed } = this.flight;
    const { part, readings, t } = open.get(id) as OpenPart;
    const { sensors, limit } = this.rules;
    open.delete(id);
    closed.delete(id);
    closed.set(id, now);
    // In batches, because finding a Map's first key walks past every deleted one.
    if (closed.size >= 2 * limit) for (const old of [...closed.keys()].slice(0, limit)) closed.delete(old);
    const y = sensors.flatMap((size, stage) => readings[stage] ?? new Array<number>(size).fill(Number.NaN));
    const missingStages = sensors.flatMap((size, stage) => (size > 0 && !readings[stage] ? [stage] : []));
    this.emit({ k: this.flight.k++, t, part, y, missingStages, ended });
  }
}
