import { describe, ResiduaError } from '@residua/core';
import { badMessage, type DecodedSample, sampleDecoder, someOf } from '@residua/io';
import type { SensorReading } from '@residua/operators';
import type { Detection } from '../detection/detection.js';
import { warn } from '../terminal/messages.js';
import type { DropLog } from './drop-log.js';
import type { LiveFlags } from './live-flags.js';

export type Telemetry = DecodedSample | (SensorReading & { readonly plant: string });

export interface Arrival {
  /** Gives the JSON value, or throws `INVALID_MESSAGE`. */
  value(): unknown;
  /** Stands in for the time of a single reading that has none. */
  readonly t: number;
  readonly levels?: readonly string[];
  /** Such as `On line 7`. */
  place(): string;
}

/** How many samples in a row may lack a column before the user is told. */
const PATIENCE = 10;

/** Makes a function that reads one message, and gives undefined for a bad one, which it reports. */
export function telemetryReader(
  { columns, interval }: Detection,
  flags: LiveFlags,
  drops: DropLog,
): (arrival: Arrival) => Telemetry | undefined {
  const decode = sampleDecoder(columns);
  let unheard = [...columns.keys()];
  let samples = 0;

  function checkColumns({ y }: DecodedSample): void {
    unheard = unheard.filter(column => Number.isNaN(y[column]));
    if (++samples < PATIENCE || unheard.length === 0) return;
    const names = someOf(unheard.map(column => describe(columns[column])));
    warn(`The first ${PATIENCE} samples have no reading of ${names}. The other columns are judged without.`);
  }

  function read({ value, t, levels }: Arrival): Telemetry {
    const decoded = decode(value(), levels);
    if ('y' in decoded) {
      if (samples < PATIENCE) checkColumns(decoded);
      return decoded;
    }
    if (!(flags.period ?? interval)) throw badMessage('it is one reading, and joining those needs --period.');
    return { plant: decoded.plant, sensor: decoded.sensor, value: decoded.value, t: decoded.t ?? t };
  }

  return arrival => {
    try {
      return read(arrival);
    } catch (error) {
      if (!(error instanceof ResiduaError)) throw error;
      drops.add({ reason: 'malformed', message: `${arrival.place()}, ${error.message}` });
      return undefined;
    }
  };
}
