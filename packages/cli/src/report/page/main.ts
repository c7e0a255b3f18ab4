import type { Card, Report, Section } from '../data.js';
import { chart } from './chart.js';
import { element } from './dom.js';
import { grid } from './grid.js';
import { runView } from './run-view.js';
import { themeButton } from './theme.js';

function card({ label, value, note, tone }: Card): HTMLElement {
  return element(
    'div',
    `card ${tone ?? ''}`,
    element('span', '', label),
    element('b', '', value),
    element('span', '', note),
  );
}

function section({ title, note, figures }: Section): HTMLElement {
  const drawn = figures.map(figure => ('series' in figure ? chart(figure) : grid(figure)));
  const gallery = element('div', drawn.length === 4 ? 'gallery four' : 'gallery', ...drawn);
  return element('section', 'sheet', element('h2', '', title), element('p', 'note', note), gallery);
}

const report: Report = JSON.parse(document.getElementById('report')?.textContent ?? '');
const cards = element('div', 'cards', ...report.cards.map(card));
document.title = `${report.subject} · residua`;
document.body.append(
  element(
    'header',
    '',
    element('div', 'bar', element('p', 'subject', element('b', '', 'residua'), report.subject), themeButton()),
    element('h1', '', report.answer),
    element('p', 'context', report.context),
    ...(report.warnings ?? []).map(text => element('p', 'warning', text)),
  ),
  element('main', '', report.run ? runView(report.run, cards) : cards, ...report.sections.map(section)),
);
