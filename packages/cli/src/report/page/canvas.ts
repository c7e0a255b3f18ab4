import uPlot from 'uplot';
import { element } from './dom.js';
import { colour, cssName, type Paint, theme } from './theme.js';

const font = (scale = 1): string => `${12 * scale}px system-ui, "Liberation Sans", sans-serif`;

/** An axis in the theme's colours. */
export function axis(label: string | undefined, more: uPlot.Axis = {}): uPlot.Axis {
  const line = { stroke: () => colour('grid'), width: 1 };
  const fonts = { font: font(), labelFont: font(), labelSize: 18, stroke: () => colour('muted') };
  return { label, ...fonts, grid: line, ticks: { ...line, size: 4 }, gap: 3, size: 26, ...more };
}

/** Ticks with the digits that tell them apart, and short where they are very large or small. */
export function tickLabels(_plot: uPlot, ticks: number[]): string[] {
  return ticks.map(tick => {
    const rounded = Number(tick.toPrecision(10));
    const extreme = Math.abs(rounded) >= 1e6 || (rounded !== 0 && Math.abs(rounded) < 1e-3);
    const short = rounded.toExponential().replace('+', '');
    return extreme && short.length < String(rounded).length ? short : `${rounded}`;
  });
}

/** 1, 10, 100 and so on up to `most`, with 3, 30, 300 between them where there is room. */
export function logTicks(most: number): number[] {
  const decades = Math.ceil(Math.log10(most));
  const stride = Math.ceil(decades / 4);
  const tens = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, i) => Number(`1e${i * stride}`));
  return tens.flatMap(ten => (decades <= 2 ? [ten, 3 * ten] : [ten])).filter(tick => tick <= most);
}

/** A plot that follows the width of its host and the theme, until it is destroyed. */
export function mount(host: HTMLElement, options: Omit<uPlot.Options, 'width'>, data: uPlot.AlignedData): uPlot {
  const redraw = (): void => plot.redraw(false);
  const resizing = new ResizeObserver(() => {
    const width = host.clientWidth;
    if (width > 0 && width !== plot.width) requestAnimationFrame(() => plot.setSize({ width, height: options.height }));
  });
  const destroy = (): void => {
    resizing.disconnect();
    theme.removeEventListener('change', redraw);
  };
  const hooks = { ...options.hooks, destroy: [destroy] };
  const plot = new uPlot({ ...options, hooks, width: host.clientWidth || 300, legend: { show: false } }, data, host);
  host.style.height = `${options.height}px`;
  resizing.observe(host);
  theme.addEventListener('change', redraw);
  return plot;
}

/** Draws inside the axes, and leaves the canvas's settings as uPlot believes them to be. */
export function paint({ ctx, bbox }: uPlot, draw: (context: CanvasRenderingContext2D) => void, margin = 0): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left - margin, bbox.top - margin, bbox.width + 2 * margin, bbox.height + 2 * margin);
  ctx.clip();
  ctx.setLineDash([]);
  Object.assign(ctx, { font: font(uPlot.pxRatio), textAlign: 'left', textBaseline: 'alphabetic' });
  draw(ctx);
  ctx.restore();
}

/** One entry of a legend. `shape` is a class of page.css. */
export function key(shape: string, tint: Paint, ...label: (Node | string)[]): HTMLElement {
  const swatch = element('i', shape);
  swatch.style.color = `var(${cssName(tint)})`;
  return element('span', 'key', swatch, ...label);
}
