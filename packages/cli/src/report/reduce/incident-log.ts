import type { Detail } from '../data.js';
import { type IncidentRow, type PackedIncident, packIncident } from '../incident-rows.js';

/** More than a million rows can hold at the usual gap. Later ones are counted and drawn, but not listed. */
const MOST_LISTED = 100_000;
const MOST_DETAILED = 100;
/** A suspect with less than this share of the leader's blame is not worth naming first. */
const MINOR = 0.1;

/** The incidents of a run, in bounded memory. */
export class IncidentLog {
  count = 0;
  first: IncidentRow | undefined;
  longest: IncidentRow | undefined;
  readonly listed: PackedIncident[] = [];
  /** Strongest first. */
  readonly detailed: { readonly id: number; readonly peak: number; readonly detail: Detail }[] = [];
  private readonly blame = new Map<number, number>();
  private readonly before = { end: 0, time: 0 };

  /** `describe` is called only for an incident that is among the strongest so far. */
  add(incident: Omit<IncidentRow, 'id'>, alarms: number, describe: () => Detail): void {
    const row = { id: ++this.count, ...incident };
    this.first ??= row;
    if (!this.longest || row.end - row.start > this.longest.end - this.longest.start) this.longest = row;
    const weight = alarms * Math.log1p(Math.min(row.peak, 1e6));
    for (const [rank, suspect] of row.suspects.entries()) {
      this.blame.set(suspect, (this.blame.get(suspect) ?? 0) + weight / (rank + 1));
    }
    if (this.count > MOST_LISTED) return;

    this.listed.push(packIncident(row, this.before));
    const place = this.detailed.findLastIndex(({ peak }) => peak >= row.peak) + 1;
    if (place === MOST_DETAILED) return;
    this.detailed.splice(place, 0, { id: row.id, peak: row.peak, detail: describe() });
    this.detailed.length = Math.min(this.detailed.length, MOST_DETAILED);
  }

  /** Likeliest first. Long and strong incidents count most. */
  suspects(): number[] {
    const ranked = [...this.blame].sort((a, b) => b[1] - a[1]);
    return ranked.filter(([, blame]) => blame >= MINOR * ranked[0][1]).map(([suspect]) => suspect);
  }
}
