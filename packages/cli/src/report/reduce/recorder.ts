import type { Judged } from '@residua/core';
import { type Incident, incidents } from '@residua/detectors';
import { Subject } from 'rxjs';
import type { Detail } from '../data.js';
import { Envelope } from './envelope.js';
import { IncidentLog } from './incident-log.js';
import { Layout, type Plan } from './layout.js';

export type Recordable = Partial<Judged> & { readonly t: number | null };

export interface RecorderOptions<Frame> {
  /** As in `incidents`. */
  readonly gap?: number;
  /** A few words on what a suspect did at the highest alarm that named it. */
  readonly explain?: (suspect: number, peak: Frame) => string;
}

interface Placed extends Pick<Recordable, 't' | 'score' | 'suspects'> {
  readonly k: number;
  readonly alarm: boolean;
}

/** The rows before an incident that its close-up shows. */
const LEAD_IN = 48;
const NAMED = 3;
const CLOSE_UP = { buckets: 256, channels: 6 };
const WHOLE = { values: 2 ** 21, fewestBuckets: 1024, mostBuckets: 16_384 };

/** Keeps what a report draws of a run, in memory that does not grow with the run's length. */
export class Recorder<Frame extends Recordable> {
  readonly layout: Layout<Frame>;
  readonly whole: Envelope;
  readonly log = new IncidentLog();
  /** Whether the alarm ever differed from "any detector alarms", as it may after a vote. */
  voted = false;
  private readonly closeUp: Envelope;
  private readonly recent: Float64Array[];
  private frames: Subject<Placed> | undefined;
  /** For each suspect of the open incident, the highest alarm that named it. */
  private readonly peaks = new Map<number, Frame>();
  private open = false;
  private lastAttackedAlarm = -1;

  constructor(
    plan: Plan<Frame>,
    private readonly options: RecorderOptions<Frame> = {},
  ) {
    this.layout = new Layout(plan);
    const { size } = this.layout;
    const buckets = 2 * Math.floor(WHOLE.values / size / 2);
    this.whole = new Envelope(size, Math.max(WHOLE.fewestBuckets, Math.min(buckets, WHOLE.mostBuckets)));
    this.closeUp = new Envelope(size, CLOSE_UP.buckets);
    this.recent = Array.from({ length: LEAD_IN }, () => new Float64Array(size));
  }

  add(frame: Frame, attacked: boolean | null): void {
    const { t, alarm = false, score, suspects } = frame;
    const k = this.whole.rows;
    const row = this.recent[k % LEAD_IN];
    this.layout.fill(row, frame, t, attacked, alarm);
    this.whole.add(row);
    if (this.open) this.closeUp.add(row);
    for (const suspect of alarm ? (suspects ?? []) : []) {
      if (!((this.peaks.get(suspect)?.score ?? -1) >= (score ?? 0))) this.peaks.set(suspect, frame);
    }
    this.voted ||= alarm !== (frame.verdicts?.some(verdict => verdict.alarm) ?? alarm);
    if (alarm && attacked) this.lastAttackedAlarm = k;
    this.frames ??= this.watch();
    this.frames.next({ k, t, alarm, score, suspects });
  }

  /** Ends a file or a simulation. No incident spans two. */
  endSource(): void {
    this.frames?.complete();
    this.frames = undefined;
  }

  private watch(): Subject<Placed> {
    const frames = new Subject<Placed>();
    frames.pipe(incidents({ gap: this.options.gap })).subscribe(incident => {
      this.open = incident.status === 'open';
      if (this.open) this.begin();
      else this.end(incident);
    });
    return frames;
  }

  private begin(): void {
    this.closeUp.restart(Math.max(0, this.whole.rows - LEAD_IN));
    for (let k = this.closeUp.first; k < this.whole.rows; k++) this.closeUp.add(this.recent[k % LEAD_IN]);
  }

  private end({ start, end, peak, suspects: all }: Incident<Placed>): void {
    const suspects = all.slice(0, NAMED);
    const lasted = start.t === null || end.t === null ? null : end.t - start.t;
    const attacked = this.lastAttackedAlarm >= start.k;
    const row = { start: start.k, end: end.k, startTime: start.t, lasted, peak: peak.score ?? 1, attacked, suspects };
    this.log.add(row, () => this.detail(suspects));
    this.peaks.clear();
  }

  private detail(suspects: readonly number[]): Detail {
    const places = this.layout.plan.panels.map((panel, place) => ({ ...panel, place }));
    const channels = suspects.flatMap(suspect => places.filter(panel => panel.suspect === suspect));
    const shown = [...places.filter(({ kind }) => kind === 'score'), ...channels.slice(0, CLOSE_UP.channels)];
    return {
      evidence: suspects.map(suspect => this.options.explain?.(suspect, this.peaks.get(suspect) as Frame) ?? ''),
      closeUp: this.layout.stretch(
        this.closeUp,
        shown.map(({ place }) => place),
        () => undefined,
      ),
    };
  }
}
