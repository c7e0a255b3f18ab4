import type { Zonotope } from '@residua/math';
import type { Signal } from '@residua/scenarios';
import type { Chart, Point, Series } from '../data.js';

interface Sample {
  readonly point: readonly number[];
  readonly attacked: boolean;
}

const MOST_SAMPLES = 1000;
/** The steps that are drawn of the way out. */
const PATH = 25;

/** A signal beside the set that holds it while all is well: an even sample of its points, and its first way out. */
export class Plane {
  private samples: Sample[] = [];
  private stride = 1;
  private seen = 0;
  private readonly path: (readonly number[])[] = [];
  private exit: { readonly set: Zonotope; readonly label: string } | undefined;

  get left(): boolean {
    return this.exit !== undefined;
  }

  add(point: readonly number[], attacked: boolean): void {
    if (!point.every(Number.isFinite)) return;
    if (!this.left && this.path.push(point) > PATH) this.path.shift();
    if (this.seen++ % this.stride !== 0) return;
    if (this.samples.push({ point, attacked }) < MOST_SAMPLES) return;
    this.samples = this.samples.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  /** Ends the path at the latest point, and keeps the set as it was then. */
  leave(set: Zonotope, label: string): void {
    this.exit ??= { set, label };
  }

  /** In more than two dimensions it shows the two in which the path ends farthest out. */
  chart(title: string, latest: Zonotope, signals: readonly Signal[]): Chart {
    const set = this.exit?.set ?? latest;
    const widths = set.halfWidths();
    const reach = (i: number): number => Math.abs((this.path.at(-1)?.[i] ?? 0) - set.center[i]) / widths[i] || 0;
    const farthest = widths.map((_, i) => i).sort((a, b) => reach(b) - reach(a));
    const [across, up] = farthest.slice(0, 2).sort((a, b) => a - b);
    const short = (value: number): number => Number(value.toPrecision(5));
    const flat = (point: readonly number[]): Point => ({ x: short(point[across]), y: short(point[up]) });
    const cloud = (attacked: boolean): Point[] =>
      this.samples.filter(sample => sample.attacked === attacked).map(({ point }) => flat(point));
    const corners = set.project([across, up]).vertices();
    const path = this.exit ? this.path.map(flat) : [];

    const series: Series[] = [
      {
        style: 'region',
        label: 'healthy set',
        colour: 2,
        points: corners.map(([x, y]) => ({ x: short(x), y: short(y) })),
      },
      { style: 'cloud', label: 'no attack', colour: 0, points: cloud(false) },
      { style: 'cloud', label: 'under attack', colour: 1, points: cloud(true) },
      { style: 'path', label: 'the way out', colour: 'truth', points: path },
      { style: 'ring', label: this.exit?.label ?? '', colour: 'alarm', points: path.slice(-1) },
    ];
    const [x, y] = [signals[across], signals[up]].map(({ name, unit }) => ({
      label: unit ? `${name} (${unit})` : name,
    }));
    return { title, x, y, series: series.filter(({ points }) => points.length > 0) };
  }
}
