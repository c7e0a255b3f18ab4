import type { Grid } from '../data.js';
import { element } from './dom.js';

/** A table of figures, or a shaded matrix. */
export function grid({ title, heading, rows, shades }: Grid): HTMLElement {
  const body = rows.map(([label, ...texts], i) => {
    const cells = texts.map((text, j) => {
      const cell = element('td', '', text);
      if (shades) cell.style.setProperty('--shade', `${shades[i][j]}`);
      return cell;
    });
    return element('tr', label ? 'labelled' : '', element('th', '', label), ...cells);
  });
  const head = element('thead', '', element('tr', '', ...heading.map(text => element('th', '', text))));
  const table = element('div', 'scroller', element('table', '', head, element('tbody', '', ...body)));
  return element('figure', shades ? 'matrix' : 'figures', title && element('h3', '', title), table);
}
