import uPlot from 'uplot';
import { type Span, spansOn } from './buckets.js';
import { axis, paint } from './canvas.js';
import { colour } from './theme.js';
import { type Tick, timeTicks } from './time-ticks.js';
import type { View } from './view.js';

/** The room left of every time plot, so that they line up. */
export const Y_AXIS = { size: 54, labelSize: 18 };
const TICK_ROOM = 72;
const CROWD = 100;
const MOST_BORDERS = 100;

/** Fills spans of rows between two heights. One row stays visible however many there are. */
function fillSpans(plot: uPlot, spans: readonly Span[], top: number, height: number): void {
  const least = 2 * uPlot.pxRatio;
  plot.ctx.beginPath();
  for (const span of spans) {
    const [left, right] = span.map(position => plot.valToPos(position, 'x', true));
    const width = Math.max(least, right - left);
    plot.ctx.rect(Math.round((left + right - width) / 2), top, Math.round(width), height);
  }
  plot.ctx.fill();
}

/**
 * Fills a lane in the present colour. Scattered alarms would fill every bucket of a long run, so where they are many
 * only unbroken ones are solid. Says whether it drew any pale.
 */
export function fillLane(
  plot: uPlot,
  { stretch: { lanes }, span }: View,
  series: number,
  top: number,
  height: number,
): boolean {
  const ever = spansOn(lanes, series, span);
  const crowded = lanes.width > 1 && ever.length > CROWD;
  plot.ctx.globalAlpha = crowded ? 0.3 : 1;
  fillSpans(plot, ever, top, height);
  plot.ctx.globalAlpha = 1;
  if (crowded) fillSpans(plot, spansOn(lanes, series, span, 'low'), top, height);
  return crowded;
}

/** Shades the attacks, and rules a line between files. */
export function backdrop(plot: uPlot, { stretch, span, run }: View): void {
  const { top, height } = plot.bbox;
  paint(plot, context => {
    context.fillStyle = colour('attack-shade');
    fillSpans(plot, spansOn(stretch.lanes, 0, span), top, height);
    context.fillStyle = colour('muted');
    for (const { position } of run.clock.sources.slice(1, MOST_BORDERS)) {
      context.fillRect(Math.round(plot.valToPos(position - 0.5, 'x', true)), top, 1, height);
    }
  });
}

/** What the time plots share: the axis, the cursor, and zooming by a drag. */
export function linked(view: View): {
  x: uPlot.Scale;
  axis: uPlot.Axis;
  cursor: uPlot.Cursor;
  onSelect(plot: uPlot): void;
} {
  let shown: { title: string; ticks: Tick[] } = { title: '', ticks: [] };
  return {
    x: { time: false, range: () => [view.span[0], view.span[1]] },
    axis: axis(undefined, {
      label: () => shown.title,
      size: 22,
      labelSize: 14,
      splits(plot) {
        const most = Math.max(2, (plot.width - Y_AXIS.size - Y_AXIS.labelSize) / TICK_ROOM);
        shown = timeTicks(view.run.clock, view.stretch.times, view.span, most);
        return shown.ticks.map(tick => tick.position);
      },
      values: () => shown.ticks.map(tick => tick.label),
    }),
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: true, y: false, setScale: false, dist: 4 },
      sync: { key: 'time', filters: { pub: type => type === 'mousemove' || type === 'mouseleave' } },
      bind: {
        dblclick: () => () => {
          view.select();
          return null;
        },
      },
    },
    onSelect(plot) {
      const { left, width } = plot.select;
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width > 0) view.zoom([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
    },
  };
}
