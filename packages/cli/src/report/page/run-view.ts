import { momentText, rowsText } from '../clock.js';
import type { Run } from '../data.js';
import { timeAt } from './buckets.js';

import { channels } from './channels.js';
import { button, element } from './dom.js';
import { incidentList } from './incident-list.js';
import { lanes } from './lanes.js';
import { panelFigure } from './panel-figure.js';
import { View } from './view.js';

function toolbar(view: View): { node: HTMLElement; tell(cursor?: number): void } {
  const { clock } = view.run;
  const shown = element('span', 'shown');
  const moment = (position: number): string => momentText(clock, position, timeAt(view.stretch.times, position));
  const reset = button('Show all', () => view.select());
  const outward = [
    button('←', () => view.nudge(1, -0.5), 'Earlier'),
    button('→', () => view.nudge(1, 0.5), 'Later'),
    button('−', () => view.nudge(2, 0), 'Zoom out'),
  ];

  function tell(cursor?: number): void {
    const [from, to] = [Math.ceil(view.span[0]), Math.floor(view.span[1])];
    const row = Math.max(from, Math.min(Math.round(cursor ?? 0), to));
    const here = [...new Set([moment(row), rowsText(clock, row)])].join(', ');
    const range =
      clock.sources.length > 1
        ? `${rowsText(clock, from)} to ${rowsText(clock, to)}`
        : `${moment(from)} to ${moment(to)}`;
    shown.textContent = cursor === undefined ? range : here;
    Object.assign(shown.dataset, { from, to });
    for (const control of [...outward, reset]) control.disabled = !view.zoomed && !(control === reset && view.incident);
  }
  view.addEventListener('zoom', () => tell());
  tell();
  const controls = element(
    'span',
    'controls',
    ...outward,
    button('+', () => view.nudge(0.5, 0), 'Zoom in'),
    reset,
  );
  return { node: element('div', 'bar toolbar', shown, controls), tell };
}

/** So few incidents, or a single card, leave room for the cards beside the plots, which then begin higher up. */
const SHORT_LIST = 3;

/** The cards, and the incidents beside the linked time plots. */
export function runView(run: Run, cards: HTMLElement): HTMLElement {
  const view = new View(run);
  const { node: bar, tell } = toolbar(view);
  const ofKind = (kind: string): HTMLElement[] =>
    run.panels.flatMap((panel, place) => (panel.kind === kind ? [panelFigure(view, place).node] : []));
  const plots = element('div', 'plots', bar, lanes(view, tell), ...ofKind('score'), channels(view), ...ofKind('plant'));

  view.addEventListener('select', () => {
    const { top } = plots.getBoundingClientRect();
    if (view.incident && (top < 0 || top > innerHeight / 2)) plots.scrollIntoView();
  });
  const beside = run.incidentCount <= SHORT_LIST || cards.children.length === 1;
  const aside = element(
    'aside',
    '',
    beside && cards.hasChildNodes() && cards,
    run.incidentCount > 0 && incidentList(view),
  );
  return element('div', '', !beside && cards, element('section', 'run', aside, plots));
}
