import { checkOptions, type FrameOperator, type Judged, ResiduaError } from '@residua/core';
import { filter, map, type Observable } from 'rxjs';
import { readScenario } from '../format/read-scenario.js';
import type { Scenario } from '../format/scenario.js';
import { assemble } from './assemble.js';
import type { ScenarioOptions } from './build-scenario.js';
import { chain } from './chain.js';
import { nameSignals } from './signals.js';
import { type ScenarioRow, type Step, toSteps } from './to-steps.js';

/** A scenario's model and detectors as one operator on rows. `suspects` are places in `columns`. */
export interface ScenarioDetector extends FrameOperator<ScenarioRow, Judged & { readonly expected: number[] }> {
  /** The outputs, then the inputs, then any watermarks. */
  readonly columns: readonly string[];
  /** The ms between rows, or null where the scenario leaves it open. */
  readonly period: number | null;
}

/** Runs a scenario's estimator and detectors on recorded or live rows, with its `columns` mapped to the model. */
export function scenarioDetector(data: Scenario, options: ScenarioOptions = {}): ScenarioDetector {
  const { parts } = checkOptions('scenarioDetector', options, ['parts']);
  const scenario = readScenario(data);
  if (!scenario.detectors?.length)
    throw new ResiduaError('INVALID_SCENARIO', 'scenario has no detectors, so it can judge nothing.');
  const assembly = assemble(scenario, parts, true);
  const { plant, estimator, watermark, detectors } = assembly;

  // The zonotopic watermark follows from the readings, so it needs the controller and no column. A random one is read.
  const recomputed = watermark?.name === 'zonotopicWatermark';
  const named = nameSignals(scenario.columns ?? {}, assembly);
  const signals = recomputed ? { ...named, watermarks: [] } : named;
  const defence = recomputed
    ? assembly.defence
    : chain([estimator, watermark, ...detectors].map(part => part?.operator));
  const open = ['linearPlant', 'productionLine'].includes(scenario.plant.type) && scenario.plant.period === undefined;
  const period = open ? null : plant.period;
  const steps = toSteps(signals, plant.design ? null : period, scenario.columns?.inputsAct === 'after');

  const stageOf = plant.design?.sensors.flatMap((sensors, stage) => new Array<number>(sensors).fill(stage));
  const placesOf = (stage: number): number[] =>
    stageOf?.flatMap((other, place) => (other === stage ? [place] : [])) ?? [stage];
  const all = [...signals.outputs, ...signals.inputs, ...signals.watermarks];

  function toRow({
    row,
    y,
    residual,
    score,
    alarm,
    suspects,
    verdicts,
  }: Step & Judged & { residual?: number[] }): object {
    const expected = all.map(
      ({ offset }, i) => offset + (plant.design?.mean[i] ?? y[i] - (residual?.[i] ?? Number.NaN)),
    );
    return Object.assign({}, row, { expected, score, alarm, suspects: suspects.flatMap(placesOf), verdicts });
  }
  const operator = (rows: Observable<ScenarioRow>): Observable<object> =>
    (defence(steps(rows) as Observable<never>) as Observable<Step & Judged>).pipe(
      filter(step => step.row !== null),
      map(toRow),
    );
  return Object.assign(operator as FrameOperator<ScenarioRow, never>, {
    columns: all.map(signal => signal.name),
    period,
  });
}
