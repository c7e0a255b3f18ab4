import uPlot from 'uplot';
import type { Line, Panel } from '../data.js';
import type { Trace } from '../trace.js';
import { columnsOf, spansOn } from './buckets.js';
import { axis, logTicks, mount, paint, tickLabels } from './canvas.js';
import { backdrop, fillSpans, linked, Y_AXIS } from './linked-plot.js';
import { colour } from './theme.js';
import type { View } from './view.js';

/** Above this, a score's axis turns logarithmic, so that the limit stays in sight. */
const LINEAR_SCORES = 10;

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

function marks(plot: uPlot, view: View, panel: Panel): void {
  const { left, top, width, height } = plot.bbox;
  const ratio = uPlot.pxRatio;
  paint(plot, context => {
    context.fillStyle = colour('alarm');
    fillSpans(plot, spansOn(view.stretch.lanes, 1, view.span), top + height - 3 * ratio, 3 * ratio);
    if (panel.kind !== 'score') return;
    const limit = Math.round(plot.valToPos(1, 'y', true));
    context.fillStyle = colour('ink');
    for (let x = left; x < left + width; x += 7 * ratio) context.fillRect(x, limit, 4 * ratio, ratio);
    context.fillText('limit', left + 4 * ratio, limit - 4 * ratio);
  });
}

function heightScale({ kind, unit }: Panel, columns: readonly (number | null)[][]): [uPlot.Scale, uPlot.Axis] {
  const plain = axis(unit, { ...Y_AXIS, space: 24, values: tickLabels });
  if (kind !== 'score') {
    const range: uPlot.Range.Function = (_, least, most) => {
      const margin = (most - least) * 0.1 || Math.abs(most) * 0.05 || 1;
      return least === null ? [0, 1] : [least - margin, most + margin];
    };
    return [{ range }, plain];
  }
  const range: uPlot.Range.Function = (_, least, most) => [Math.min(0, least ?? 0), Math.max(1.4, 1.15 * (most ?? 0))];
  if (columns.slice(1).every(values => values.every(score => (score ?? 0) <= LINEAR_SCORES))) return [{ range }, plain];
  const splits: uPlot.Axis.Splits = (_plot, _axis, _least, most) => [0, ...logTicks(most)];
  return [
    { range, distr: 4, asinh: 0.5 },
    { ...plain, splits, filter: (_, ticks) => ticks },
  ];
}

/** Draws one panel. Where a bucket holds many rows, a line becomes a band from their lowest to their highest. */
export function timePlot(
  host: HTMLElement,
  view: View,
  panel: Panel,
  trace: Trace,
  onCursor: (plot: uPlot) => void,
): uPlot {
  const [positions, ...values] = columnsOf(trace);
  const each = trace.width === 1 ? 1 : 2;
  // What the sensor said is drawn last, so that nothing hides it.
  const order = panel.lines.map((line, i) => ({ line, i }));
  order.sort((a, b) => Number(a.line.colour === 'reading') - Number(b.line.colour === 'reading'));
  const columns = [positions, ...order.flatMap(({ i }) => values.slice(each * i, each * (i + 1)))];
  const bands = order.map(
    ({ line }, i): uPlot.Band => ({
      series: [2 * i + 1, 2 * i + 2],
      fill: () => `${colour(line.colour)}${line.colour === 'truth' ? '22' : '66'}`,
    }),
  );
  const { x, axis: across, cursor, onSelect } = linked(view);
  const [y, up] = heightScale(panel, columns);

  return mount(
    host,
    {
      height: panel.kind === 'score' ? 170 : 160,
      padding: [8, 16, 0, 0],
      scales: { x, y },
      axes: [across, up],
      series: [{}, ...order.flatMap(({ line }) => Array.from({ length: each }, () => seriesFor(line)))],
      bands: each === 1 ? [] : bands,
      cursor,
      hooks: {
        drawClear: [plot => backdrop(plot, view)],
        draw: [plot => marks(plot, view, panel)],
        setSelect: [onSelect],
        setCursor: [onCursor],
      },
    },
    columns as uPlot.AlignedData,
  );
}
