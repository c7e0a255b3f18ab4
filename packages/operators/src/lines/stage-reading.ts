import { atStage, badFrame, describe, type Readings, readReadings } from '@residua/core';

/** What one stage measured of one part. */
export interface StageReading {
  /** The part's id. `7` and `"7"` are the same part. */
  readonly part: string | number;
  /** 0 is the entry. */
  readonly stage: number;
  /** The stage's own readings, or null to say that it skipped this part. */
  readonly y: Readings | null;
  /** When it was measured. Without it, the time of arrival stands in. */
  readonly t?: number | Date;
}

/** A reading's fields, checked against a line with this many sensors at each stage. */
export function readStageReading(
  reading: StageReading,
  sensors: readonly number[],
  now: number,
): { id: string; y: readonly number[] | null; t: number } {
  if (typeof reading !== 'object' || reading === null) {
    throw badFrame(`the reading is ${describe(reading)}: give { part, stage, y }.`);
  }
  const { part, stage, y } = reading;
  if (!Number.isInteger(stage) || sensors[stage] === undefined) {
    throw badFrame(`stage is ${describe(stage)}: the line's stages are the numbers 0 to ${sensors.length - 1}.`);
  }
  return atStage(stage, () => {
    if (typeof part !== 'string' && !Number.isFinite(part)) {
      throw badFrame(`part is ${describe(part)}: a part's id is a text or a number.`);
    }
    const t = reading.t instanceof Date ? reading.t.getTime() : (reading.t ?? now);
    if (!Number.isFinite(t)) throw badFrame(`t is ${describe(t)}: give milliseconds or a valid Date.`);
    // Drivers often refill one buffer.
    return { id: String(part), y: y === null ? null : Array.from(readReadings({ y }, sensors[stage])), t };
  });
}
