import { buildScenario, type DesignFigures, withParameters } from '@residua/scenarios';
import { loadParts } from '../../scenarios/load-parts.js';
import { loadScenario } from '../../scenarios/load-scenario.js';
import { figure } from '../../terminal/figures.js';
import { print } from '../../terminal/print.js';
import { safeLines, safeText } from '../../terminal/safe-text.js';
import { textTable } from '../../terminal/text-table.js';
import type { DesignFlags } from './declare.js';

const SCHEMA = './node_modules/residua/dist/scenario.schema.json';
const DIGITS = 5;

function linesOf(value: DesignFigures[string]): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null)
    return [value === null ? 'none: the loop is unstable' : figure(value, DIGITS)];
  const rows = (Array.isArray(value[0]) ? value : [value]) as number[][];
  const cells = rows.map(row => row.map(entry => figure(entry, DIGITS)));
  return textTable(cells, 'r'.repeat(rows[0].length)).trimEnd().split('\n');
}

function partText(part: string, figures: DesignFigures): string {
  const rows = Object.entries(figures).flatMap(([label, value]) =>
    linesOf(value).map((line, i) => ['', i === 0 ? label : '', line]),
  );
  return `${safeText(part)}\n${textTable(rows, 'lll')}`;
}

export async function runDesign(source: string, flags: DesignFlags): Promise<void> {
  const scenario = withParameters(await loadScenario(source), flags.set ?? {});
  const built = buildScenario(scenario, { parts: await loadParts(flags.parts) });
  const json = (value: unknown): Promise<void> => print(`${safeLines(JSON.stringify(value, null, 2))}\n`);
  if (flags.format === 'scenario') return json({ $schema: SCHEMA, ...scenario });

  const parts = built.figures().filter(({ figures }) => Object.keys(figures).length > 0);
  if (flags.format === 'json') return json(parts);
  const title = scenario.title === undefined ? [] : [`${safeText(scenario.title)}\n`];
  return print([...title, ...parts.map(({ part, figures }) => partText(part, figures))].join('\n'));
}
