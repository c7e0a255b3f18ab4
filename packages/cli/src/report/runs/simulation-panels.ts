import type { BuiltScenario, ScenarioFrame, Signal } from '@residua/scenarios';
import type { PanelPlan } from '../reduce/layout.js';

type Panel = PanelPlan<ScenarioFrame>;

/** As many lines as the palette tells apart. */
const MOST_LINES = 6;

function inGroups<Item>(items: readonly Item[]): Item[][] {
  const length = Math.ceil(items.length / MOST_LINES);
  return Array.from({ length }, (_, i) => items.slice(i * MOST_LINES, (i + 1) * MOST_LINES));
}

/** What a detector's suspects are called: a line's stages, or else the outputs. */
export function suspectNames({ plant, signals }: BuiltScenario): string[] {
  return plant.design?.sensors.map((_, stage) => `stage ${stage}`) ?? signals.outputs.map(({ name }) => name);
}

/** A localiser's statistic for each suspect, over its limit. */
function statisticPanels(built: BuiltScenario, first: ScenarioFrame): Panel[] {
  if (!Array.isArray(first.statistics) || !Array.isArray(first.limits)) return [];
  const names = suspectNames(built);
  const lines = first.statistics.map((_, i) => ({
    label: names[i] ?? `${i}`,
    colour: i % MOST_LINES,
    read(frame: ScenarioFrame): number {
      const [statistic, limit] = [frame.statistics, frame.limits].map(all => (all as number[])[i] ?? Number.NaN);
      return statistic / limit;
    },
  }));
  const title = `Evidence against each ${built.plant.design ? 'stage' : 'sensor'}`;
  return inGroups(lines).map(group => ({ kind: 'score', title, unit: 'statistic / limit', lines: group }));
}

/** States with the same unit share a plot. They are shown whole where the plant knows its operating point. */
function statePanels({ plant, signals }: BuiltScenario): Panel[] {
  const states = signals.states.map(({ name, unit, offset }, i) => {
    const level = offset || (plant.operatingPoint?.state[i] ?? 0);
    return { label: name, unit, read: (frame: ScenarioFrame) => frame.truth.state[i] + level };
  });
  return [...new Set(states.map(({ unit }) => unit))].flatMap(unit =>
    inGroups(states.filter(state => state.unit === unit)).map(
      (group): Panel => ({
        kind: 'plant',
        title: 'What the plant really did',
        unit: unit || 'state',
        lines: group.map(({ label, read }, colour) => ({ label, colour, read })),
      }),
    ),
  );
}

function unitOf({ plant }: BuiltScenario, { unit, offset }: Signal, usual: string): string {
  return plant.operatingPoint && offset === 0 ? `change${unit && ` (${unit})`}` : unit || usual;
}

function outputPanels(built: BuiltScenario): Panel[] {
  const { design } = built.plant;
  const stageOf = design?.sensors.flatMap((sensors, stage) => new Array<number>(sensors).fill(stage));
  return built.signals.outputs.map((signal, i) => {
    const { name, offset } = signal;
    const expected = ({ y, residual }: ScenarioFrame): number =>
      design?.mean[i] ?? y[i] - (residual?.[i] ?? Number.NaN);
    const lines: Panel['lines'] = [
      { label: 'reading', colour: 'reading', read: ({ y }) => (y[i] ?? Number.NaN) + offset },
      { label: 'expected', colour: 'expected', read: frame => expected(frame) + offset },
      { label: 'truth', colour: 'truth', read: ({ truth }) => truth.y[i] + offset },
    ];
    return { kind: 'channel', title: name, unit: unitOf(built, signal, 'reading'), suspect: stageOf?.[i] ?? i, lines };
  });
}

function inputPanels(built: BuiltScenario): Panel[] {
  return built.signals.inputs.map((signal, i) => {
    const lines: Panel['lines'] = [
      { label: 'commanded', colour: 'reading', read: ({ u }) => u[i] + signal.offset },
      { label: 'sent to the plant', colour: 'truth', read: ({ truth }) => truth.u[i] + signal.offset },
    ];
    return { kind: 'plant', title: signal.name, unit: unitOf(built, signal, 'input'), lines };
  });
}

/** Every plot of a simulation, around that of its `scores`. */
export function simulationPanels(built: BuiltScenario, first: ScenarioFrame, scores: readonly Panel[]): Panel[] {
  return [
    ...statisticPanels(built, first),
    ...scores,
    ...outputPanels(built),
    ...statePanels(built),
    ...inputPanels(built),
  ];
}
