import { amount } from '../../terminal/figures.js';
import { button, element } from './dom.js';
import { type PanelFigure, panelFigure } from './panel-figure.js';
import type { View } from './view.js';

/** Only the channels on show are drawn, so that hundreds cost no more than a few. */
const PAGE = 6;

/** The channels' plots, the suspects first, with a box to find any other. */
export function channels(view: View): HTMLElement {
  const all = view.run.panels.flatMap((panel, place) => (panel.kind === 'channel' ? [{ ...panel, place }] : []));
  const search = Object.assign(element('input', ''), {
    type: 'search',
    placeholder: `Find among ${amount(all.length, 'channel')}`,
    ariaLabel: 'Find a channel',
  });
  const list = element('div', '');
  const more = button('', () => show(figures.length + PAGE));
  let figures: PanelFigure[] = [];

  function show(count: number, afresh = false): void {
    if (afresh) {
      for (const figure of figures) figure.destroy();
      figures = [];
      list.replaceChildren();
    }
    const suspects = view.incident?.suspects ?? view.run.suspects;
    const rank = (suspect = -1): number => (suspects.includes(suspect) ? suspects.indexOf(suspect) : suspects.length);
    const wanted = search.value.trim().toLowerCase();
    const found = all.filter(({ title }) => title.toLowerCase().includes(wanted));
    found.sort((a, b) => rank(a.suspect) - rank(b.suspect));

    for (const { place, suspect } of found.slice(figures.length, count)) {
      const badge = rank(suspect) === suspects.length ? undefined : rank(suspect) === 0 ? 'first suspect' : 'suspect';
      figures.push(panelFigure(view, place, badge));
    }
    list.append(...figures.map(figure => figure.node));
    if (found.length === 0) list.append(element('p', 'note', 'No channel has that in its name.'));
    more.hidden = figures.length === found.length;
    more.textContent = `Show more channels (${found.length - figures.length} left)`;
  }

  search.addEventListener('input', () => show(PAGE, true));
  view.addEventListener('select', () => {
    search.value = '';
    show(PAGE, true);
  });
  show(PAGE);
  const heading = all.length > PAGE && element('div', 'bar', element('h2', '', 'Channels, suspects first'), search);
  return element('div', 'channels', heading, list, more);
}
