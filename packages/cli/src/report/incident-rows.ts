/** An incident as the page lists it. `start` and `end` are positions. */
export interface IncidentRow {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly startTime: number | null;
  /** In ms. */
  readonly lasted: number | null;
  readonly peak: number;
  /** Whether any of its alarms lay in an attack. */
  readonly attacked: boolean;
  readonly suspects: readonly number[];
}

/** Orders incidents, so that a long mild one and a short sharp one both stand above a run of chance alarms. */
export function severity({ start, end, peak }: Pick<IncidentRow, 'start' | 'end' | 'peak'>): number {
  return Math.sqrt(end - start + 1) * Math.log(Math.max(1.01, Math.min(peak, 1e6)));
}

/** Short as JSON, since there may be tens of thousands: position and time count from the incident before. */
export type PackedIncident = readonly [
  after: number,
  length: number,
  afterTime: number | null,
  lasted: number | null,
  peak: number,
  attacked: number,
  ...suspects: number[],
];

export function packIncident(row: IncidentRow, before: { end: number; time: number }): PackedIncident {
  const whole = (ms: number | null): number | null => (ms === null ? null : Math.round(ms));
  const time = whole(row.startTime);
  const packed: PackedIncident = [
    row.start - before.end,
    row.end - row.start,
    time === null ? null : time - before.time,
    whole(row.lasted),
    Number(Math.min(row.peak, 1e300).toPrecision(3)),
    Number(row.attacked),
    ...row.suspects,
  ];
  before.end = row.end;
  before.time = time ?? before.time;
  return packed;
}

export function unpackIncidents(packed: readonly PackedIncident[]): IncidentRow[] {
  let [end, time] = [0, 0];
  return packed.map(([after, length, afterTime, lasted, peak, attacked, ...suspects], i) => {
    const start = end + after;
    end = start + length;
    time += afterTime ?? 0;
    const startTime = afterTime === null ? null : time;
    return { id: i + 1, start, end, startTime, lasted, peak, attacked: attacked === 1, suspects };
  });
}
