import { type Readings, readReadings, transduce } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import type { Signals } from './signals.js';

/** A row of a table or a message: the values of a detector's `columns`, and the time in ms if there is one. */
export interface ScenarioRow {
  readonly y: Readings;
  readonly t?: number | null;
}

export interface Step {
  readonly y: number[];
  readonly u: number[];
  readonly watermark: number[];
  /** The row, or null for a step that only bridges a gap. */
  readonly row: ScenarioRow | null;
}

/** After this many blind steps a stable model has forgotten all that it knew. */
const LONGEST_GAP = 1000;

/** Splits rows into frames. A missing input is held, and a gap in time becomes steps that only predict. */
export function toSteps(
  { outputs, inputs, watermarks }: Signals,
  period: number | null,
  inputsLead: boolean,
): OperatorFunction<ScenarioRow, Step> {
  const all = [...outputs, ...inputs, ...watermarks];
  return transduce<ScenarioRow, Step, { held: number[]; t: number | null }>({
    name: 'scenarioDetector',
    config: { offsets: all.map(signal => signal.offset), period, inputsLead },
    init: () => ({ held: all.slice(outputs.length).map(() => 0), t: null }),
    step(state, row, emit) {
      const values = readReadings(row, all.length).map((value, i) => value - all[i].offset);
      const { held: before, t: last } = state;
      const held = values.slice(outputs.length).map((value, i) => (Number.isNaN(value) ? before[i] : value));
      state.held = held;
      state.t = row.t ?? null;

      const missed = period && last !== null && state.t !== null ? Math.round((state.t - last) / period) - 1 : 0;
      for (let step = 0; step < Math.min(missed, LONGEST_GAP); step++) {
        emit({
          y: outputs.map(() => Number.NaN),
          u: before.slice(0, inputs.length),
          watermark: watermarks.map(() => 0),
          row: null,
        });
      }
      const u = (inputsLead ? before : held).slice(0, inputs.length);
      emit({ y: values.slice(0, outputs.length), u, watermark: held.slice(inputs.length), row });
    },
  });
}
