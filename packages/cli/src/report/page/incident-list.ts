import { amount, duration, figure } from '../../terminal/figures.js';
import { momentText, rowsText } from '../clock.js';
import { type IncidentRow, severity } from '../incident-rows.js';
import { button, element } from './dom.js';
import type { View } from './view.js';

const PAGE = 50;
/** A list this short is read whole, so it is best in order of time. */
const FEW = 3;

const ORDERS: Readonly<Record<string, (a: IncidentRow, b: IncidentRow) => number>> = {
  'worst first': (a, b) => severity(b) - severity(a),
  'earliest first': (a, b) => a.id - b.id,
  'longest first': (a, b) => b.end - b.start - (a.end - a.start) || b.peak - a.peak,
  'highest first': (a, b) => b.peak - a.peak,
};

function entry(view: View, incident: IncidentRow): HTMLElement {
  const { clock, suspectNames, details, tags } = view.run;
  const { id, start, end, startTime, lasted, peak, attacked, suspects } = incident;
  const timed = clock.kind !== 'none' && startTime !== null;
  const length =
    timed && lasted !== null && lasted > 0 && !clock.unit ? duration(lasted) : amount(end - start + 1, clock.counter);
  const truth =
    tags && (attacked ? element('span', 'tag attacked', tags.attacked) : element('span', 'tag', tags.healthy));
  const named = suspects.map((suspect, i) =>
    element(
      'span',
      'named',
      element('b', '', suspectNames[suspect] ?? `${suspect}`),
      ` ${details[id]?.evidence[i] ?? ''}`,
    ),
  );

  const choose = button('', () => view.select(view.incident === incident ? undefined : incident));
  choose.className = 'incident';
  choose.title = rowsText(clock, start, end);
  choose.dataset.id = `${id}`;
  choose.append(
    element('span', 'when', element('span', 'number', `${id}`), momentText(clock, start, startTime)),
    element('span', 'facts', `${length}, peak score ${figure(peak)}`, truth),
    timed && clock.sources.length > 1 ? element('span', 'facts', choose.title) : '',
    ...named,
  );
  return element('li', '', choose);
}

/** Every incident, a page at a time. Choosing one zooms the plots to it. */
export function incidentList(view: View): HTMLElement {
  const incidents = [...view.incidents];
  const order = element('select', '', ...Object.keys(ORDERS).map(name => new Option(name)));
  Object.assign(order, {
    ariaLabel: 'Order of the incidents',
    value: incidents.length > FEW ? 'worst first' : 'earliest first',
  });
  const list = element('ol', '');
  const more = button('', extend);

  function mark(): void {
    for (const item of list.querySelectorAll('button'))
      item.ariaPressed = `${item.dataset.id === `${view.incident?.id}`}`;
  }
  function extend(): void {
    const shown = list.children.length;
    list.append(...incidents.slice(shown, shown + PAGE).map(incident => entry(view, incident)));
    more.hidden = list.children.length === incidents.length;
    more.textContent = `Show more (${(incidents.length - list.children.length).toLocaleString('en')} left)`;
    mark();
  }
  function sort(): void {
    incidents.sort(ORDERS[order.value]);
    list.replaceChildren();
    extend();
  }
  order.addEventListener('change', sort);
  view.addEventListener('select', mark);
  sort();

  const unlisted = view.run.incidentCount - incidents.length;
  return element(
    'div',
    'incidents',
    element(
      'div',
      'bar',
      element('h2', '', amount(view.run.incidentCount, 'incident')),
      incidents.length > FEW && order,
    ),
    element(
      'p',
      'note',
      'Click one, or drag on a plot, to zoom.',
      unlisted > 0 && ` The last ${amount(unlisted, 'incident')} are drawn but not listed.`,
    ),
    element('div', 'scroller', list, more),
  );
}
