/** What `incidents` needs of a frame. */
export interface Alarmed {
  readonly alarm: boolean;
  readonly score?: number | null;
  readonly suspects?: readonly number[];
  readonly k?: number;
  readonly t?: number | null;
}

/** A place in a stream. `k` is counted from 0 where frames have none, and `t` is null where they have no time. */
export interface Instant {
  readonly k: number;
  readonly t: number | null;
}

/** Alarms that belong together. */
export interface Incident<Frame = Alarmed> {
  /** Counts from 1, and is the same in both announcements of an incident. */
  readonly id: number;
  /** `open` at its first alarm; then `closed`, or `ongoing` if the stream ended first. */
  readonly status: 'open' | 'closed' | 'ongoing';
  /** The first alarm. */
  readonly start: Instant;
  /** The last alarm so far. */
  readonly end: Instant;
  /** The alarm with the highest score. */
  readonly peak: Instant & { readonly score: number | null; readonly frame: Frame };
  /** How many frames alarmed. */
  readonly alarms: number;
  /** Over all of its alarms, likeliest first. */
  readonly suspects: readonly number[];
}
