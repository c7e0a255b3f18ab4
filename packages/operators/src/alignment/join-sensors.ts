import { checkOptions, describe, dropReporter, ResiduaError, transduce } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import { emptyGrid, Grid, type GridState, type Resampled } from './grid.js';
import { GRID_OPTIONS, gridSettings, type ResampleOptions } from './grid-options.js';
import { readField, readPosition } from './position.js';

/** One value from one sensor. */
export interface SensorReading {
  readonly sensor: string;
  /** When it was measured, in ms. */
  readonly t: number;
  /** `NaN` or `null` says that the sensor has nothing for this time. */
  readonly value: number | null;
}

/** The options of `joinSensors`. */
export interface JoinSensorsOptions extends ResampleOptions {
  /** The names that make up `y`, in order. */
  readonly sensors: readonly string[];
  /** The names that make up `u`, in order. An input is held until it changes, and is 0 until it is first heard. */
  readonly inputs?: readonly string[];
}

function requireNames(option: string, names: unknown, least: number): readonly string[] {
  if (Array.isArray(names) && names.length >= least && names.every(name => typeof name === 'string')) return names;
  throw new ResiduaError('INVALID_OPTION', `${option} is ${describe(names)}: it must be a list of names.`);
}

/**
 * Joins the readings of sensors with different rates into one frame for each period. A sensor that stalls delays
 * the frames by `lateness` and then shows as missing. At most `lateness / period + 2` steps are ever held.
 */
export function joinSensors(options: JoinSensorsOptions): OperatorFunction<SensorReading, Resampled> {
  const settings = gridSettings(checkOptions('joinSensors', options, ['sensors', 'inputs', ...GRID_OPTIONS]));
  const sensors = requireNames('sensors', options.sensors, 1);
  const inputs = requireNames('inputs', options.inputs ?? [], 0);
  const names = [...sensors, ...inputs];
  const channels = new Map(names.map((name, channel) => [name, channel]));
  const twice = names.find((name, channel) => channels.get(name) !== channel);
  if (twice !== undefined) throw new ResiduaError('INVALID_OPTION', `${describe(twice)} is named twice.`);
  const report = dropReporter('joinSensors', options);
  const grid = new Grid(settings, report);

  return transduce<SensorReading, Resampled, GridState>({
    name: 'joinSensors',
    config: { sensors, inputs, period: settings.period, method: settings.method },
    init: () => emptyGrid(sensors.length, inputs.length),
    step(state, reading, emit) {
      const t = readPosition(reading, 't');
      const channel = channels.get(reading.sensor);
      const value = reading.value ?? Number.NaN;
      if (channel === undefined || !(Number.isFinite(value) || Number.isNaN(value))) {
        const problem = channel === undefined ? 'is not among the sensors' : `reads ${describe(value)}`;
        return report('malformed', `${describe(reading.sensor)} ${problem}.`, { plant: readField(reading, 'plant') });
      }
      const step = grid.stepAt(state, t, reading, emit);
      if (!step) return;
      grid.add(state, step, channel, t, value);
      grid.release(state, emit);
    },
    flush: (state, emit) => grid.flush(state, emit),
  });
}
