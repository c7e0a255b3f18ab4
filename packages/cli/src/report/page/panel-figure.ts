import type uPlot from 'uplot';
import { figure } from '../../terminal/figures.js';
import type { Trace } from '../trace.js';
import { bucketAt, seriesOf } from './buckets.js';
import { key } from './canvas.js';
import { element } from './dom.js';
import { timePlot } from './time-plot.js';
import type { View } from './view.js';

export interface PanelFigure {
  readonly node: HTMLElement;
  destroy(): void;
}

/** A time plot under its title and its legend, which shows the values at the cursor. */
export function panelFigure(view: View, place: number, badge?: string): PanelFigure {
  const panel = view.run.panels[place];
  const host = element('div', 'plot');
  const readouts = panel.lines.map(() => element('output', ''));
  const grain = element('span', 'grain');
  let trace: Trace | undefined;
  let plot: uPlot | undefined;

  function follow(under: uPlot): void {
    const { left = -1 } = under.cursor;
    if (!trace) return;
    const bucket = bucketAt(trace, under.posToVal(left, 'x'));
    for (const [i, { low, high }] of seriesOf(trace).entries()) {
      const digits = trace.offsets[i] === 0 ? 4 : 7;
      const ends = new Set([low[bucket], high[bucket]].map(value => figure(value, digits)));
      readouts[i].textContent = left < 0 ? '' : [...ends].join(' to ');
    }
  }

  function draw(): void {
    const [whole, near = whole] = [view.run.whole.panels[place], view.stretch.panels[place]];
    const finest = near.width < whole.width ? near : whole;
    if (finest === trace) {
      plot?.setScale('x', { min: view.span[0], max: view.span[1] });
      return;
    }
    trace = finest;
    grain.textContent =
      trace.width > 1 ? `lowest to highest of each ${trace.width.toLocaleString('en')} ${view.run.clock.counter}s` : '';
    plot?.destroy();
    plot = timePlot(host, view, place, trace, follow);
  }

  const series = seriesOf(view.run.whole.panels[place]);
  const keys = panel.lines.map(
    ({ label, colour }, i) =>
      series[i].low.some(Number.isFinite) && key(colour === 'truth' ? 'dashed' : 'line', colour, label, readouts[i]),
  );
  const title = element('h3', '', panel.title);
  const caption = element('figcaption', '', title, badge && element('span', 'tag suspect', badge), grain);
  caption.append(element('span', 'legend', ...keys));
  draw();
  view.addEventListener('zoom', draw);
  return {
    node: element('figure', panel.kind, caption, host),
    destroy() {
      view.removeEventListener('zoom', draw);
      plot?.destroy();
    },
  };
}
