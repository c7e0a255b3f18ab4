import type uPlot from 'uplot';
import type { Axis, Chart, Series } from '../data.js';
import { axis, key, logTicks, mount, paint, tickLabels } from './canvas.js';
import { element } from './dom.js';
import { drawSeries, SHAPES } from './marks.js';

function rangeOf({ categories, log, include = [] }: Axis, values: readonly number[]): uPlot.Range.MinMax {
  if (categories) return [-0.5, categories.length - 0.5];
  const sorted = [...(log ? [] : values), ...include].sort((a, b) => a - b);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  if (log) return [least / 1.2, most * 1.2];
  const margin = 0.06 * (most - least) || Math.abs(most) / 10 || 1;
  return [least - margin, most + margin];
}

function axisFor({ label, categories, log }: Axis, more: uPlot.Axis): uPlot.Axis {
  const usual = axis(label, { values: tickLabels, ...more });
  if (log) return { ...usual, splits: (_plot, _axis, _least, most) => logTicks(most), filter: (_, ticks) => ticks };
  if (!categories) return usual;
  const values = (plot: uPlot): string[] => {
    const room = Math.max(2, Math.floor((plot.width - 80) / categories.length / 6.5));
    return categories.map(name => (name.length > room ? `${name.slice(0, room - 1)}…` : name));
  };
  return { ...usual, splits: () => categories.map((_, i) => i), values };
}

function keyFor({ style, colour, label }: Series): HTMLElement {
  const entry = key(style, colour, label);
  if (style === 'curve') entry.firstElementChild?.append(SHAPES[Number(colour) % SHAPES.length]);
  return entry;
}

/** A chart of one quantity against another. Its series share no positions, so they are drawn on uPlot's axes by hand. */
export function chart({ title, x, y, series }: Chart): HTMLElement {
  const points = series.flatMap(one => one.points);
  const across = rangeOf(
    x,
    points.flatMap(point => [point.x, ...(point.xInterval ?? [])]),
  );
  const up = rangeOf(
    y,
    points.flatMap(point => [point.y, ...(point.yInterval ?? [])]),
  );
  const shift = (i: number): number => (x.spread ? (x.categories ? 10 : 3) * (i - (series.length - 1) / 2) : 0);
  const draw = (plot: uPlot): void =>
    paint(
      plot,
      () => {
        for (const [i, one] of series.entries()) drawSeries(plot, one, shift(i));
      },
      8,
    );

  const host = element('div', 'plot');
  mount(
    host,
    {
      height: series[0].style === 'region' ? 340 : 260,
      padding: [8, 16, 0, 0],
      scales: { x: { time: false, range: () => across }, y: { range: () => up, distr: y.log ? 3 : 1 } },
      axes: [axisFor(x, { space: 44 }), axisFor(y, { size: 50, space: 32 })],
      series: [{}, { paths: () => null, points: { show: false } }],
      cursor: { show: false },
      hooks: { draw: [draw] },
    },
    [across as number[], up as number[]],
  );
  return element('figure', 'chart', element('h3', '', title), element('p', 'legend', ...series.map(keyFor)), host);
}
