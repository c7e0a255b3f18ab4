import type { Scenario, StudyCell } from '@residua/scenarios';
import { percent } from '../../terminal/figures.js';
import type { Grid, Section } from '../data.js';
import { detectorsOf } from './families.js';

/** Whom each detector blamed first, over all cells. */
export function confusionSection({ plant, columns }: Scenario, cells: readonly StudyCell[]): Section[] {
  const isLine = plant.type === 'productionLine';
  const nameOf = (suspect: number): string => {
    const column = columns?.outputs?.[suspect] ?? `y${suspect + 1}`;
    return isLine ? `stage ${suspect}` : typeof column === 'string' ? column : column.name;
  };
  const sorted = (suspects: number[]): number[] => [...new Set(suspects)].sort((a, b) => a - b);
  const outcomes = cells.flatMap(cell => cell.detectors);
  const pairs = outcomes.flatMap(outcome => outcome.confusion);
  const attacked = sorted(pairs.map(pair => pair.attacked));
  const named = sorted([...attacked, ...pairs.map(pair => pair.named)]);
  // An attack on several sensors is filed under its first, which would make a right answer look wrong.
  if (attacked.length < (isLine ? 1 : 2)) return [];

  const figures = detectorsOf(cells).flatMap((title): Grid[] => {
    const own = outcomes.filter(({ detector }) => detector === title).flatMap(outcome => outcome.confusion);
    const total = (some: typeof own): number => some.reduce((sum, { runs }) => sum + runs, 0);
    const shades = attacked.map(target => {
      const row = own.filter(pair => pair.attacked === target);
      return named.map(suspect => total(row.filter(pair => pair.named === suspect)) / (total(row) || 1));
    });
    const rows = shades.map((row, i) => [
      nameOf(attacked[i]),
      ...row.map(share => percent(Math.round(share * 100) / 100)),
    ]);
    return own.length > 0 ? [{ title, heading: ['attacked', ...named.map(nameOf)], rows, shades }] : [];
  });
  const note = 'A row is what was attacked, and a column what the first alarm blamed, over all settings.';
  return [{ title: 'Confusion matrix', note, figures }];
}
