import type { Run, Stretch } from '../data.js';
import { type IncidentRow, unpackIncidents } from '../incident-rows.js';
import { type Span, spanOf } from './buckets.js';

const FEWEST_ROWS = 4;
/** A zoom with fewer buckets than this shows too little, and a close-up does better. */
const COARSE = 150;

/** What all the time plots look at. It fires `zoom` when the span changes, and `select` when the incident does. */
export class View extends EventTarget {
  readonly whole: Span;
  /** In order of time. */
  readonly incidents: readonly IncidentRow[];
  span: Span;
  incident: IncidentRow | undefined;
  /** The rows in view as finely as they were kept. */
  stretch: Stretch;

  constructor(readonly run: Run) {
    super();
    this.whole = spanOf(run.whole.times);
    this.incidents = unpackIncidents(run.incidents);
    this.span = this.whole;
    this.stretch = run.whole;
  }

  get zoomed(): boolean {
    return this.span[0] > this.whole[0] || this.span[1] < this.whole[1];
  }

  zoom([from, to]: Span): void {
    const [first, last] = this.whole;
    const length = Math.min(Math.max(to - from, FEWEST_ROWS), last - first);
    const start = Math.max(first, Math.min((from + to - length) / 2, last - length));
    this.span = [start, start + length];
    const covers = (closeUp: Stretch | undefined): boolean =>
      closeUp !== undefined && spanOf(closeUp.times)[0] <= start && start + length <= spanOf(closeUp.times)[1];
    const own = this.incident && this.run.details[this.incident.id];
    const closeUps = [own, ...Object.values(this.run.details)].map(detail => detail?.closeUp);
    const coarsest = this.coarsest();
    const finer = closeUps.filter(closeUp => closeUp && closeUp.times.width < coarsest);
    this.stretch = finer.find(covers) ?? this.run.whole;
    this.dispatchEvent(new Event('zoom'));
  }

  /** Widens the span by a factor, and moves it by a share of itself. */
  nudge(factor: number, shift: number): void {
    const [from, to] = this.span;
    const [centre, reach] = [(from + to) / 2 + shift * (to - from), (factor * (to - from)) / 2];
    this.zoom([centre - reach, centre + reach]);
  }

  /** Zooms to an incident, or with none to the whole run. */
  select(incident?: IncidentRow): void {
    this.incident = incident;
    this.zoom(incident ? this.around(incident) : this.whole);
    this.dispatchEvent(new Event('select'));
  }

  /** The widest bucket among the plots that matter most now. */
  private coarsest(): number {
    const { panels, whole } = this.run;
    const suspects = this.incident?.suspects ?? [];
    const widths = panels.map(({ suspect = -1 }, at) =>
      at === 0 || suspects.includes(suspect) ? whole.panels[at].width : 1,
    );
    return Math.max(whole.times.width, ...widths);
  }

  private around({ id, start, end }: IncidentRow): Span {
    const margin = Math.max(Math.min(80, (this.whole[1] - this.whole[0]) / 10), (end - start) / 3);
    const closeUp = this.run.details[id]?.closeUp;
    const width = this.coarsest();
    if (closeUp && width > closeUp.times.width && end - start + 2 * margin < COARSE * width)
      return spanOf(closeUp.times);
    const reach = Math.max(margin, 5 * width);
    return [Math.max(start - reach, this.whole[0]), Math.min(end + reach, this.whole[1])];
  }
}
