import type { Detail } from '../data.js';
import { type IncidentRow, type PackedIncident, packIncident, severity } from '../incident-rows.js';

/** More than a million rows can hold at the usual gap. Later ones are counted and drawn, but not listed. */
const MOST_LISTED = 100_000;
const MOST_DETAILED = 100;
const MOST_NEAR = 5;
/** A suspect with less than this share of the leader's blame is not worth naming first. */
const MINOR = 0.1;

/** The incidents of a run, in bounded memory. */
export class IncidentLog {
  count = 0;
  first: IncidentRow | undefined;
  worst: IncidentRow | undefined;
  readonly listed: PackedIncident[] = [];
  /** Worst first. */
  readonly detailed: {
    readonly id: number;
    readonly weight: number;
    readonly suspects: readonly number[];
    readonly detail: Detail;
  }[] = [];
  private readonly blame = new Map<number, number>();
  private readonly before = { end: 0, time: 0 };

  /** `describe` is called only for an incident that is among the worst so far. */
  add(incident: Omit<IncidentRow, 'id'>, describe: () => Detail): void {
    const row = { id: ++this.count, ...incident };
    this.first ??= row;
    const weight = severity(row);
    if (!this.worst || weight > severity(this.worst)) this.worst = row;
    for (const [rank, suspect] of row.suspects.entries()) {
      this.blame.set(suspect, (this.blame.get(suspect) ?? 0) + weight ** 2 / (rank + 1));
    }
    if (this.count > MOST_LISTED) return;

    this.listed.push(packIncident(row, this.before));
    const place = this.detailed.findLastIndex(other => other.weight >= weight) + 1;
    if (place === MOST_DETAILED) return;
    this.detailed.splice(place, 0, { id: row.id, weight, suspects: row.suspects, detail: describe() });
    this.detailed.length = Math.min(this.detailed.length, MOST_DETAILED);
  }

  /** Those of the worst incident, then the first of each that comes near it, then any others that were much blamed. */
  suspects(): number[] {
    const ranked = [...this.blame].sort((a, b) => b[1] - a[1]);
    const major = ranked.filter(([, blame]) => blame >= MINOR * ranked[0][1]).map(([suspect]) => suspect);
    const near = this.detailed.slice(0, MOST_NEAR).filter(({ weight }) => weight >= MINOR * this.detailed[0].weight);
    const leaders = near.flatMap(({ suspects }) => suspects.slice(0, 1));
    return [...new Set([...(this.worst?.suspects ?? []), ...leaders, ...major])];
  }
}
