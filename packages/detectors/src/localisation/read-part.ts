import { badFrame, count, describe, type Measured } from '@residua/core';
import { blank, groupStarts } from '@residua/math';

/** Beyond this a reading is cut short, so that its square cannot overflow into a NaN. It alarms all the same. */
const LARGEST = 1e100;

export function withinRange(value: number): number {
  return Math.abs(value) > LARGEST ? Math.sign(value) * LARGEST : value;
}

/** One part's readings, with 0 in place of each that is missing. */
export interface Part {
  readonly y: number[];
  /** The places in `y` of the missing readings. */
  readonly missing: number[];
}

function stageAt(place: number, starts: readonly number[]): number {
  return starts.findLastIndex(start => start <= place);
}

function wrongLength(y: unknown, starts: readonly number[]): Error {
  const last = starts.length - 2;
  const needed = starts[last + 1];
  const length = Array.isArray(y) || ArrayBuffer.isView(y) ? (y as number[]).length : undefined;
  const where =
    length === undefined
      ? ''
      : length < needed
        ? `, which stops short in stage ${stageAt(length, starts)}`
        : `, which runs on past stage ${last}`;
  const rule = `${count(needed, 'reading')} for stages 0 to ${last}, with null for each that is missing`;
  return badFrame(`y is ${length === undefined ? describe(y) : `a list of ${length}`}${where}: it needs ${rule}.`);
}

/** Reads frames of a line with this many sensors at each stage, taking `centre` off the readings if it is given. */
export function partReader(sensors: readonly number[], centre?: readonly number[]): (frame: Measured) => Part {
  const starts = groupStarts(sensors);
  const length = starts[sensors.length];

  return ({ y: readings }) => {
    if (typeof readings !== 'object' || readings?.length !== length) throw wrongLength(readings, starts);
    const y = blank(length);
    const missing: number[] = [];
    for (let i = 0; i < length; i++) {
      const reading = readings[i];
      if (Number.isFinite(reading)) {
        y[i] = withinRange((reading as number) - (centre ? centre[i] : 0));
      } else if (reading === null || reading === undefined || Number.isNaN(reading)) {
        y[i] = 0;
        missing.push(i);
      } else {
        const stage = stageAt(i, starts);
        const place = `y[${i}], sensor ${i - starts[stage]} of stage ${stage},`;
        throw badFrame(`${place} is ${describe(reading)}: a reading is a finite number, or null or NaN where missing.`);
      }
    }
    return { y, missing };
  };
}
