import uPlot from 'uplot';
import type { Panel } from '../data.js';
import type { Trace } from '../trace.js';
import { bucketAt, seriesOf } from './buckets.js';
import { paint } from './canvas.js';
import { fillLane } from './linked-plot.js';
import { colour } from './theme.js';
import type { View } from './view.js';

const LABEL_HEIGHT = 14;

function write(context: CanvasRenderingContext2D, text: string, x: number, y: number): void {
  Object.assign(context, { strokeStyle: colour('paper'), fillStyle: colour('ink'), lineJoin: 'round' });
  context.lineWidth = 3 * uPlot.pxRatio;
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** Names each line that ends apart from the others, so that the plot reads without its legend. */
function nameLines(plot: uPlot, { span: [from, to] }: View, { lines, kind }: Panel, trace: Trace): void {
  const { left, top, width, height } = plot.bbox;
  const room = LABEL_HEIGHT * uPlot.pxRatio;
  const ends = seriesOf(trace).flatMap(({ low, high }, i) => {
    const [lows, highs] = [low, high].map(values =>
      values
        .subarray(bucketAt(trace, to - (to - from) / 10), bucketAt(trace, to) + 1)
        .filter(Number.isFinite)
        .sort(),
    );
    const [under, over] = [lows[lows.length >> 3], highs[highs.length - 1 - (highs.length >> 3)]].map(end =>
      plot.valToPos(end, 'y', true),
    );
    const quiet = kind === 'score' && !(highs[highs.length >> 1] > 1);
    return lows.length === 0 || lines[i].colour === 'expected' ? [] : [{ label: lines[i].label, under, over, quiet }];
  });
  if (ends.length < 2) return;
  paint(plot, context => {
    context.textAlign = 'right';
    for (const end of ends.filter(({ quiet }) => !quiet)) {
      if (ends.some(other => other !== end && Math.abs(other.under + other.over - end.under - end.over) < room))
        continue;
      const free = (upper: number): boolean =>
        upper >= top &&
        upper + room <= top + height &&
        ends.every(({ under, over }) => under <= upper || over >= upper + room);
      const upper = [end.over - room - 1, end.under + 1].find(free);
      if (upper !== undefined) write(context, end.label, left + width - 4 * uPlot.pxRatio, upper + 0.8 * room);
    }
  });
}

/** Draws over a time plot: the alarms along its foot, a score's limit, and the names of its lines. */
export function annotate(plot: uPlot, view: View, panel: Panel, trace: Trace): void {
  const { left, top, width, height } = plot.bbox;
  const ratio = uPlot.pxRatio;
  const draw = (context: CanvasRenderingContext2D): void => {
    context.fillStyle = colour('alarm');
    fillLane(plot, view, 1, top + height + ratio, 3 * ratio);
    if (panel.kind !== 'score') return;
    const limit = Math.round(plot.valToPos(1, 'y', true));
    context.fillStyle = colour('ink');
    for (let x = left; x < left + width - 4 * ratio; x += 7 * ratio) context.fillRect(x, limit, 4 * ratio, ratio);
    write(context, 'limit', left + 4 * ratio, limit - 4 * ratio);
  };
  paint(plot, draw, 4 * ratio);
  nameLines(plot, view, panel, trace);
}
