import uPlot from 'uplot';
import type { Frame } from './loop.js';

export interface Trace {
  /** The name of a colour in style.css. */
  readonly colour: string;
  readonly style?: uPlot.Series;
  value(frame: Frame): number | null;
}

const HEIGHT = 175;

// Looked up at each drawing, so that the charts follow a change to dark mode.
const colour = (name: string) => (): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);

/** A strip chart from 0 to the last of `ticks`, shaded under attack. It returns the function that draws some frames. */
export function chart(
  host: HTMLElement,
  ticks: number[],
  traces: readonly Trace[],
): (frames: readonly Frame[]) => void {
  const top = ticks[ticks.length - 1];
  const axis: uPlot.Axis = {
    stroke: colour('faint'),
    grid: { stroke: colour('line'), width: 1 },
    ticks: { show: false },
  };
  const points = { show: false };
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: HEIGHT,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range: [0, top] } },
    axes: [
      { ...axis, size: 24, space: 70, values: (_, seconds) => seconds.map(second => `${second} s`) },
      { ...axis, size: 30, splits: ticks },
    ],
    series: [
      {},
      { fill: colour('attack'), width: 0, points },
      ...traces.map(trace => ({ stroke: colour(trace.colour), width: 2, points, ...trace.style })),
    ],
  };
  const plot = new uPlot(options, [[]], host);
  new ResizeObserver(() => plot.setSize({ width: host.clientWidth, height: HEIGHT })).observe(host);

  const capped = (value: number | null): number | null => (value === null ? null : Math.min(value, 0.99 * top));
  return frames =>
    plot.setData([
      frames.map(frame => frame.t / 1000),
      frames.map(frame => (frame.truth.attacked ? top : null)),
      ...traces.map(trace => frames.map(frame => capped(trace.value(frame)))),
    ]);
}
