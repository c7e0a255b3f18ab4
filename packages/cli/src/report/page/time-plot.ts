import uPlot from 'uplot';
import type { Line } from '../data.js';
import type { Trace } from '../trace.js';
import { annotate } from './annotate.js';
import { columnsOf, seriesOf } from './buckets.js';
import { mount } from './canvas.js';
import { heightScale } from './height-scale.js';
import { backdrop, linked } from './linked-plot.js';
import { colour } from './theme.js';
import type { View } from './view.js';

/** A reading with none on either side draws no line, so it gets a dot. */
function lonePoints(plot: uPlot, series: number): number[] {
  const values = plot.data[series];
  const [from = 0, to = -1] = plot.series[0].idxs ?? [];
  const lone: number[] = [];
  for (let i = from; i <= to; i++)
    if (values[i] != null && values[i - 1] == null && values[i + 1] == null) lone.push(i);
  return lone;
}

function seriesFor({ colour: tint }: Line): uPlot.Series {
  const stroke = (): string => colour(tint);
  const points = { show: false, filter: lonePoints, size: 3, width: 0, fill: stroke };
  return {
    stroke,
    points,
    width: tint === 'expected' ? 1 : 1.5,
    ...(tint === 'truth' && { dash: [5, 3].map(length => length * uPlot.pxRatio), width: 1.25 }),
  };
}

/** Draws one panel. Where a bucket holds many rows, a line becomes a band from their lowest to their highest. */
export function timePlot(
  host: HTMLElement,
  view: View,
  place: number,
  trace: Trace,
  onCursor: (plot: uPlot) => void,
): uPlot {
  const panel = view.run.panels[place];
  const [positions, ...values] = columnsOf(trace);
  const each = trace.width === 1 ? 1 : 2;
  // What the sensor said is drawn last, so that nothing hides it.
  const order = panel.lines.map((line, i) => ({ line, i }));
  order.sort((a, b) => Number(a.line.colour === 'reading') - Number(b.line.colour === 'reading'));
  const columns = [positions, ...order.flatMap(({ i }) => values.slice(each * i, each * (i + 1)))];
  const bands = order.map(
    ({ line }, i): uPlot.Band => ({
      series: [2 * i + 1, 2 * i + 2],
      fill: () => `${colour(line.colour)}${line.colour === 'truth' ? '22' : '99'}`,
    }),
  );
  const { x, axis: across, cursor, onSelect } = linked(view);
  const [y, up] = heightScale(panel, seriesOf(view.run.whole.panels[place]));

  return mount(
    host,
    {
      height: 165,
      padding: [8, 16, 0, 0],
      scales: { x, y },
      axes: [across, up],
      series: [{}, ...order.flatMap(({ line }) => Array.from({ length: each }, () => seriesFor(line)))],
      bands: each === 1 ? [] : bands,
      cursor,
      hooks: {
        drawClear: [plot => backdrop(plot, view)],
        draw: [plot => annotate(plot, view, panel, trace)],
        setSelect: [onSelect],
        setCursor: [onCursor],
      },
    },
    columns as uPlot.AlignedData,
  );
}
