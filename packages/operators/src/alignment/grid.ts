import type { ReportDrop, Timed } from '@residua/core';
import type { GridSettings } from './grid-options.js';
import { emptyStep, type GridStep, openStep, takeMean, takeNearest } from './grid-step.js';
import { readField } from './position.js';
import { noRestarts, noteLate, noteOnTime, type Restarts } from './restarts.js';

/** A frame on a regular grid of times. */
export interface Resampled extends Timed {
  readonly y: number[];
  readonly u: number[];
}

/** Channels are the outputs and then the inputs. */
export interface GridState extends Restarts {
  readonly outputs: number;
  /** The time of step 0; null before the first reading. */
  origin: number | null;
  /** The first step that has not been emitted. */
  next: number;
  readonly open: GridStep[];
  /** The time of each channel's newest reading. */
  readonly reached: number[];
  newest: number;
  readonly held: number[];
  readonly heldSince: number[];
  carrier: object | null;
}

type Emit = (frame: Resampled) => void;

export function emptyGrid(outputs: number, inputs: number): GridState {
  const filled = (value: number): number[] => new Array<number>(outputs + inputs).fill(value);
  const never = Number.NEGATIVE_INFINITY;
  const channels = { reached: filled(never), held: filled(Number.NaN), heldSince: filled(never) };
  return { outputs, origin: null, next: 0, open: [], newest: never, carrier: null, ...noRestarts(), ...channels };
}

/** Sorts readings into steps of one period, and emits each step once nothing better can come for it. */
export class Grid {
  private readonly settings: GridSettings;
  private readonly report: ReportDrop;

  constructor(settings: GridSettings, report: ReportDrop) {
    this.settings = settings;
    this.report = report;
  }

  /** The step that a reading at `t` belongs to, or undefined if that has gone. */
  stepAt(state: GridState, t: number, item: object, emit: Emit): GridStep | undefined {
    const { period, restartAfter } = this.settings;
    const width = state.held.length;
    state.origin ??= t;
    const index = Math.round((t - state.origin) / period) + 0;
    if (index >= state.next && Number.isSafeInteger(index)) {
      noteOnTime(state, t, item, restartAfter);
      state.newest = Math.max(state.newest, t);
      return openStep(state.open, index, width);
    }
    // A step that went on early, with a reading on its very time, has no use for the rest of its readings.
    const spare = index === state.next - 1 && t >= state.newest;
    if (spare) noteOnTime(state, t, item, restartAfter);
    if (spare || !noteLate(state, t, item, restartAfter)) {
      const message = `The reading at t = ${t} came after its step had gone on.`;
      this.report(spare ? 'surplus' : 'late', message, { plant: readField(item, 'plant') });
      return undefined;
    }
    this.flush(state, emit);
    Object.assign(state, emptyGrid(state.outputs, width - state.outputs));
    return this.stepAt(state, t, item, emit);
  }

  add(state: GridState, step: GridStep, channel: number, t: number, value: number): void {
    state.reached[channel] = Math.max(state.reached[channel], t);
    if (Number.isNaN(value)) return;
    if (this.settings.method === 'mean') takeMean(step, channel, value);
    else takeNearest(step, channel, value, Math.abs(t - this.timeOf(state, step.index)));
  }

  /** Emits the steps that every channel has passed, and those that have waited for as long as they may. */
  release(state: GridState, emit: Emit): void {
    const { period, lateness, method } = this.settings;
    while (state.open.length > 0) {
      const t = this.timeOf(state, state.open[0].index);
      const end = t + period / 2;
      const settled = method === 'mean' ? end : t;
      if (state.newest < end + lateness && state.reached.some(reached => reached < settled)) return;
      this.close(state, emit);
    }
  }

  flush(state: GridState, emit: Emit): void {
    while (state.open.length > 0) this.close(state, emit);
  }

  private timeOf({ origin }: GridState, index: number): number {
    return (origin ?? 0) + index * this.settings.period;
  }

  private close(state: GridState, emit: Emit): void {
    const { maxGap, method } = this.settings;
    const step = state.open.shift() as GridStep;
    const [first, missing] = [state.next, step.index - state.next];
    const plant = readField(step.carrier, 'plant');
    state.next = step.index + 1;
    if (missing > maxGap) {
      const message = `${missing} steps are missing before t = ${this.timeOf(state, step.index)}; ${maxGap} were filled.`;
      this.report('gap', message, { plant, count: missing - maxGap });
    }
    const count = method === 'mean' ? 0 : step.counts.reduce((sum, taken) => sum + Math.max(0, taken - 1), 0);
    if (count > 0) this.report('surplus', `Step ${step.index} had more readings than sensors.`, { plant, count });

    for (let i = 0; i < Math.min(missing, maxGap); i++) emit(this.frame(state, emptyStep(first + i, 0)));
    emit(this.frame(state, step));
  }

  private frame(state: GridState, { index, values, counts, carrier }: GridStep): Resampled {
    const { held, heldSince, outputs } = state;
    const t = this.timeOf(state, index);
    for (let i = 0; i < counts.length; i++) if (counts[i] > 0) [held[i], heldSince[i]] = [values[i], t];
    state.carrier = carrier ?? state.carrier;
    const y = held.slice(0, outputs).map((value, i) => (t - heldSince[i] <= this.settings.hold ? value : Number.NaN));
    // An input stays as it is until it is set again, and rests at 0 until it is first heard of.
    const u = held.slice(outputs).map(value => (Number.isNaN(value) ? 0 : value));
    return Object.assign({}, state.carrier, { k: index, t, y, u });
  }
}
