import uPlot from 'uplot';
import { severity } from '../incident-rows.js';
import { mount, paint } from './canvas.js';
import { element } from './dom.js';
import { fillLane, linked, Y_AXIS } from './linked-plot.js';
import { colour } from './theme.js';
import type { View } from './view.js';

const LANE = { height: 31, label: 12, bar: 12 };
const MOST_NUMBERED = 30;
/** How many pixels a click may miss an incident by. */
const NEAR = 6;

/** Writes each incident's number above its start, where there is room. Of a crowd, only the worst get one. */
function numberIncidents(plot: uPlot, { incidents, span }: View, from: number, baseline: number): void {
  const all = incidents.filter(({ start, end }) => end >= span[0] && start <= span[1]);
  const shown = all.length > MOST_NUMBERED ? all.sort((a, b) => severity(b) - severity(a)).slice(0, 3) : all;
  let free = from;
  for (const { id, start } of shown.sort((a, b) => a.id - b.id)) {
    const { width } = plot.ctx.measureText(`#${id} `);
    const x = Math.min(plot.valToPos(start - 0.5, 'x', true), plot.bbox.left + plot.bbox.width - width);
    if (x < free) continue;
    plot.ctx.fillText(`#${id}`, x, baseline);
    free = x + width;
  }
}

/** When the attack was on and when the alarms were, as bars. A click on an incident chooses it. */
export function lanes(view: View, onCursor: (position: number | undefined) => void): HTMLElement {
  const names = view.run.lanes.flatMap((label, series) => (label === null ? [] : [{ label, series }]));
  const { x, axis, cursor, onSelect } = linked(view);

  function draw(plot: uPlot): void {
    const { left, top, width } = plot.bbox;
    const ratio = uPlot.pxRatio;
    paint(plot, context => {
      for (const [i, { label, series }] of names.entries()) {
        const baseline = top + (i * LANE.height + LANE.label) * ratio;
        const [barTop, height] = [baseline + 4 * ratio, LANE.bar * ratio];

        context.fillStyle = colour('grid');
        context.fillRect(left, barTop, width, height);
        context.fillStyle = colour(series === 0 ? 'attack' : 'alarm');
        const text = fillLane(plot, view, series, barTop, height) ? `${label} (pale: scattered)` : label;
        if (series === 1) numberIncidents(plot, view, left + context.measureText(`${text} `).width, baseline);
        context.fillStyle = colour('ink');
        context.fillText(text, left, baseline);
      }
    });
  }
  const follow = (plot: uPlot): void => {
    const { left = -1 } = plot.cursor;
    onCursor(left < 0 ? undefined : plot.posToVal(left, 'x'));
  };

  const host = element('div', 'plot');
  const options = {
    height: names.length * LANE.height + 38,
    padding: [0, 16, 0, Y_AXIS.size + Y_AXIS.labelSize] as uPlot.Padding,
    scales: { x, y: { range: (): uPlot.Range.MinMax => [0, 1] } },
    axes: [{ ...axis, grid: { show: false } }, { show: false }],
    series: [{}, { paths: () => null, points: { show: false } }],
    cursor,
    hooks: { draw: [draw], setSelect: [onSelect], setCursor: [follow] },
  };
  const plot = mount(host, options, [[...view.whole], [0, 0]]);
  plot.over.addEventListener('click', ({ offsetX }) => {
    const [from, to] = [offsetX - NEAR, offsetX + NEAR].map(left => plot.posToVal(left, 'x'));
    const near = view.incidents.filter(({ start, end }) => end + 0.5 >= from && start - 0.5 <= to);
    const [hit] = near.sort((a, b) => severity(b) - severity(a));
    if (hit) view.select(hit);
  });
  view.addEventListener('zoom', () => plot.setScale('x', { min: view.span[0], max: view.span[1] }));
  return element('figure', 'lanes', host);
}
