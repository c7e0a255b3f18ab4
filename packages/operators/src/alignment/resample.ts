import { checkOptions, dropReporter, type Measured, readInput, readReadings, transduce } from '@residua/core';
import type { Observable } from 'rxjs';
import { emptyGrid, Grid, type GridState, type Resampled } from './grid.js';
import { GRID_OPTIONS, gridSettings, type ResampleOptions } from './grid-options.js';
import { type Positioned, readPosition } from './position.js';

type Uneven = Measured & Positioned<'t'>;
type Resampler = <Frame extends Uneven>(source: Observable<Frame>) => Observable<Omit<Frame, 'y' | 'u'> & Resampled>;

/** Turns frames at uneven times into one frame for each period. A step with no readings only predicts. */
export function resample(options: ResampleOptions): Resampler {
  const settings = gridSettings(checkOptions('resample', options, GRID_OPTIONS));
  const grid = new Grid(settings, dropReporter('resample', options));

  return transduce<Uneven, Resampled, { grid: GridState | null }>({
    name: 'resample',
    config: { period: settings.period, method: settings.method },
    init: () => ({ grid: null }),
    step(holder, frame, emit) {
      const t = readPosition(frame, 't');
      // The first frame that can be read says how many outputs and inputs there are.
      const state = holder.grid ?? emptyGrid(frame.y?.length ?? 1, frame.u?.length ?? 0);
      const values = [...readReadings(frame, state.outputs), ...readInput(frame, state.held.length - state.outputs)];
      holder.grid = state;

      const step = grid.stepAt(state, t, frame, emit);
      if (!step) return;
      step.carrier = frame;
      for (const [channel, value] of values.entries()) grid.add(state, step, channel, t, value);
      grid.release(state, emit);
    },
    flush: (holder, emit) => holder.grid && grid.flush(holder.grid, emit),
  }) as Resampler;
}
