import { type DropOptions, lift } from '@residua/core';
import type { DecodedSample } from '@residua/io';
import { dropDuplicates, fillGaps, joinSensors, reorder, type SensorReading } from '@residua/operators';
import { connect, EMPTY, filter, map, merge, type OperatorFunction, pipe } from 'rxjs';
import type { Detection, Reading } from '../detection/detection.js';
import { dropRepeats } from './drop-repeats.js';
import type { LiveFlags } from './live-flags.js';
import type { Telemetry } from './read-telemetry.js';

/** A reading with the number that it would have as a row of a table. */
export interface LiveRow extends Reading {
  readonly row: number;
  readonly k: number;
  readonly t: number | null;
}

/** A table may hold several rows of one time, so a sample is a repeat only if its readings are the same too. */
function identityOf({ sequence, y }: DecodedSample): number {
  if (sequence !== null) return sequence;
  let digest = 0;
  for (let i = 0; i < y.length; i++) digest += (y[i] || 0) * Math.sqrt(i + 2);
  return digest;
}

const isReading = (item: Telemetry): item is Telemetry & SensorReading => 'sensor' in item;
const isOrdered = (item: Telemetry): item is DecodedSample => 'y' in item && (item.t ?? item.sequence) !== null;
const isPlain = (item: Telemetry): item is DecodedSample => 'y' in item && (item.t ?? item.sequence) === null;

/** Turns one plant's messages into the rows that a table of the same recording would have. */
export function alignTelemetry(
  { columns, interval }: Detection,
  flags: LiveFlags,
  { onDrop }: DropOptions,
): OperatorFunction<Telemetry, LiveRow> {
  const { lateness = 0 } = flags;
  const period = flags.period ?? interval;
  const join =
    period === null
      ? () => EMPTY
      : joinSensors({ sensors: columns, period, lateness: flags.lateness ?? period, onDrop });
  const sort = pipe(
    map((sample: DecodedSample) => ({
      plant: sample.plant,
      t: sample.t,
      y: sample.y,
      sequence: sample.sequence ?? 0,
      time: sample.t ?? (sample.sequence ?? 0) * (period ?? 1000),
      identity: identityOf(sample),
    })),
    // The next two would drop these as well, but as late, which reads like a loss after every reconnection.
    dropDuplicates({ by: ({ time, identity }) => `${time} ${identity}`, memory: 32, onDrop }),
    reorder({ by: 'time', lateness, onDrop }),
    dropRepeats({ onDrop }),
    fillGaps({ by: 'sequence', onDrop }),
  );
  const number = lift({
    name: 'rows',
    config: columns,
    init: () => ({ rows: 0 }),
    step: (state, _frame: Reading & Pick<LiveRow, 't'>) => ({ k: state.rows, row: ++state.rows }),
  });

  return pipe(
    connect(items =>
      merge(items.pipe(filter(isOrdered), sort), items.pipe(filter(isPlain)), join(items.pipe(filter(isReading)))),
    ),
    number,
  );
}
