import type { Line, Panel, Stretch } from '../data.js';
import type { Envelope } from './envelope.js';

/** A value of a frame; nothing where it is missing. */
export type Read<Frame> = (frame: Frame) => number | boolean | null | undefined;

export interface PanelPlan<Frame> extends Panel {
  readonly lines: readonly (Line & { readonly read: Read<Frame> })[];
}

/** What to draw of a run's frames, beside the attack and the alarm. */
export interface Plan<Frame> {
  readonly lanes: readonly { readonly label: string; readonly read: Read<Frame> }[];
  readonly panels: readonly PanelPlan<Frame>[];
}

/** The time, the attack and the alarm come first in a row of values. */
const FIXED = 3;

/** Where each series of a plan lies in a row of values. */
export class Layout<Frame> {
  readonly size: number;
  private readonly reads: Read<Frame>[];
  private readonly starts: number[];

  constructor(readonly plan: Plan<Frame>) {
    this.reads = plan.lanes.map(lane => lane.read);
    this.starts = plan.panels.map(
      ({ lines }) => FIXED + this.reads.push(...lines.map(line => line.read)) - lines.length,
    );
    this.size = FIXED + this.reads.length;
  }

  fill(row: Float64Array, frame: Frame, time: number | null, attacked: boolean | null, alarm: boolean): void {
    row[0] = time ?? Number.NaN;
    row[1] = Number(attacked ?? Number.NaN);
    row[2] = Number(alarm);
    for (let i = 0; i < this.reads.length; i++) row[FIXED + i] = Number(this.reads[i](frame) ?? Number.NaN);
  }

  /** The panels at these places, each in as many values as `room` gives it. */
  stretch(envelope: Envelope, places: readonly number[], room: (place?: number) => number | undefined): Stretch {
    const { lanes, panels } = this.plan;
    const traces = places.map(at => [at, envelope.trace(this.starts[at], panels[at].lines.length, room(at))]);
    return {
      times: envelope.trace(0, 1, room(), 8),
      lanes: envelope.trace(1, 2 + lanes.length, room()),
      panels: Object.fromEntries(traces),
    };
  }
}
