import { type Commanded, checkOptions, type Estimated, type Judged, type Simulated } from '@residua/core';
import { map, type OperatorFunction } from 'rxjs';
import { readScenario, stepsOf } from '../format/read-scenario.js';
import type { Scenario } from '../format/scenario.js';
import type { DesignFigures, PartPlant, ScenarioParts } from '../parts/part.js';
import type { Experiment } from '../studies/experiment.js';
import { type Assembly, assemble } from './assemble.js';
import { at } from './catalogue.js';
import { chain } from './chain.js';
import { nameSignals, type Signals } from './signals.js';

/** What every function that builds a scenario takes. */
export interface ScenarioOptions {
  /** Your own parts, which the scenario can then name. */
  readonly parts?: ScenarioParts;
}

/** A frame of a scenario's loop. Which other fields it has depends on the parts. */
export type ScenarioFrame = Simulated & Judged & Partial<Estimated & Commanded> & { readonly [field: string]: unknown };

/** A scenario as operators: `closedLoop(plant, pipeline, { seed, steps })` runs it. */
export interface BuiltScenario extends Experiment<ScenarioFrame> {
  readonly plant: Experiment['plant'] & PartPlant;
  readonly seed: number;
  readonly signals: Signals;
  /** The result of the watermark's design function, if there is a watermark. */
  readonly watermark: object | undefined;
  /** The gains, margins, limits and costs of each part. */
  figures(): { readonly part: string; readonly figures: DesignFigures }[];
}

/** With no detector, nothing is judged. */
const UNJUDGED: Judged = { score: null, alarm: false, suspects: [], verdicts: [] };

function lineFigures({ design }: PartPlant): DesignFigures {
  if (!design) return {};
  const each = (label: string, gains: number[][][], first: number): [string, number[][]][] =>
    gains.map((gain, i) => [`${label} of stage ${first + i}`, gain]);
  return {
    'sensors at each stage': design.sensors,
    ...Object.fromEntries([...each('K', design.K, 1), ...each('L', design.L, 0)]),
    'stages that cannot be told apart': design.indistinguishable.map(pair => pair.join(' and ')).join(', ') || 'none',
  };
}

function figuresOf(type: string, assembly: Assembly): ReturnType<BuiltScenario['figures']> {
  const { plant, estimator, controller, watermark, detectors } = assembly;
  const parts = [estimator, controller, watermark, ...detectors].flatMap(part => part ?? []);
  return [
    { part: type, figures: { 'period in ms': plant.period, ...lineFigures(plant) } },
    ...parts.map(({ name, figures }) => ({ part: name, figures: at(name, () => figures?.() ?? {}) })),
  ];
}

/** Checks a scenario, and builds the same operators that you would compose by hand. */
export function buildScenario(data: Scenario, options: ScenarioOptions = {}): BuiltScenario {
  const { parts } = checkOptions('buildScenario', options, ['parts']);
  const scenario = readScenario(data);
  const assembly = assemble(scenario, parts, false);
  const signals = nameSignals(scenario.columns ?? {}, assembly);
  const { Q, R } = assembly.controller?.gains ?? {};
  const unjudged = assembly.detectors.length > 0 ? undefined : map((frame: object) => ({ ...UNJUDGED, ...frame }));
  return {
    plant: assembly.plant as BuiltScenario['plant'],
    pipeline: chain([assembly.onReadings, assembly.defence, unjudged, assembly.onCommand]) as OperatorFunction<
      Simulated,
      ScenarioFrame
    >,
    steps: stepsOf(scenario),
    seed: scenario.seed ?? 1,
    weights: Q && R && Q.length === signals.states.length ? { Q, R } : undefined,
    signals,
    watermark: assembly.watermark?.design,
    figures: () => figuresOf(scenario.plant.type, assembly),
  };
}
