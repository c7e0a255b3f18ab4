import { checkModel, closedLoop, describe, type Model, nearestName, ResiduaError } from '@residua/core';
import type { OperatorFunction } from 'rxjs';
import type { Scenario, ScenarioPart } from '../format/scenario.js';
import {
  type BuiltPart,
  lacking,
  type PartContext,
  type PartOperator,
  type PartPlant,
  type ScenarioParts,
} from '../parts/part.js';
import { sampledModel, type TimedModel } from '../parts/sampled-model.js';
import { at, Catalogue } from './catalogue.js';
import { chain, renameVerdict } from './chain.js';

/** A built part, with the name that it goes by. */
export interface NamedPart extends BuiltPart {
  readonly name: string;
}

/** A scenario's parts, built but not yet joined. */
export interface Assembly {
  readonly plant: PartPlant;
  readonly model: Model | undefined;
  readonly estimator: NamedPart | undefined;
  readonly controller: NamedPart | undefined;
  readonly watermark: NamedPart | undefined;
  readonly detectors: readonly NamedPart[];
  /** From the estimator to the last detector. */
  readonly defence: PartOperator;
  /** The attackers before the defence, and after it. */
  readonly onReadings: PartOperator;
  readonly onCommand: PartOperator;
}

/** Below the seeds of runs and of calibration. */
const DESIGN_SEED = Number.MIN_SAFE_INTEGER;

const COMBINERS = ['vote', 'persist', 'inParallel'];

function believedModel({ model }: Scenario, plant: PartPlant): Model | undefined {
  if (model === undefined) return plant.model;
  return at('scenario.model', () => {
    const believed = sampledModel(model as unknown as TimedModel, plant.period);
    checkModel(believed);
    return believed;
  });
}

function findDetector(detectors: readonly NamedPart[], name: string): NamedPart {
  const names = detectors.map(detector => detector.name);
  const nearest = names.length > 0 ? ` The nearest is ${describe(nearestName(name, names))}.` : '';
  if (names.includes(name)) return detectors[names.indexOf(name)];
  throw new ResiduaError('INVALID_SCENARIO', `there is no detector ${describe(name)}.${nearest}`);
}

/** Builds each part after those that it depends on: plant, controller, estimator, watermark, detectors, attackers. */
export function assemble(scenario: Scenario, parts: ScenarioParts | undefined, logged: boolean): Assembly {
  const catalogue = new Catalogue(parts);
  const plant = catalogue.plant(scenario.plant);
  const model = believedModel(scenario, plant);
  const loop: Partial<Record<'estimator' | 'controller' | 'watermark', NamedPart>> = {};
  const detectors: NamedPart[] = [];
  const control = (): PartOperator[] =>
    [loop.estimator, loop.controller, loop.watermark].flatMap(part => part?.operator ?? []);

  function single(
    kind: keyof typeof loop,
    part: ScenarioPart | undefined,
    path = `scenario.${kind}`,
  ): NamedPart | undefined {
    return part && { name: part.type, ...catalogue.operator(`${kind}s`, part, path, context) };
  }

  function detector({ name, ...part }: ScenarioPart, path: string): NamedPart {
    const built = catalogue.operator('detectors', part, path, context);
    if (typeof name !== 'string' || COMBINERS.includes(part.type)) return { ...built, name: part.type };
    return { ...built, name, operator: chain([built.operator, renameVerdict(name)]) };
  }

  const context: PartContext = {
    plant,
    model: () => model ?? lacking('a plant with a linear model'),
    get gains() {
      return loop.controller?.gains;
    },
    on: scenario.controller?.on === 'estimate' ? 'estimate' : 'prediction',
    logged,
    healthy(steps) {
      const operators = logged ? [assemble({ ...scenario, detectors: [] }, parts, false).defence] : control();
      return closedLoop(plant, chain(operators) as OperatorFunction<object, object>, { seed: DESIGN_SEED, steps });
    },
    defence: name =>
      chain([
        ...control(),
        ...(name === undefined ? detectors : [findDetector(detectors, name)]).map(part => part.operator),
      ]),
    branch: (branch, path) =>
      chain([
        single('estimator', branch.estimator as ScenarioPart | undefined, `${path}, estimator`)?.operator,
        ...branch.detectors.map((part, i) => detector(part as ScenarioPart, `${path}, detectors[${i}]`).operator),
      ]),
  };

  loop.controller = single('controller', scenario.controller);
  // Nearly every part needs an estimate, and the Kalman filter suits any model with noise.
  loop.estimator = single('estimator', scenario.estimator ?? (model && { type: 'kalmanFilter' }));
  loop.watermark = single('watermark', scenario.watermark);
  detectors.push(...(scenario.detectors ?? []).map((part, i) => detector(part, `scenario.detectors[${i}]`)));

  const attackers = (logged ? [] : (scenario.attackers ?? [])).map((part, i) => ({
    late: part.on === 'command',
    operator: catalogue.operator('attackers', part, `scenario.attackers[${i}]`, context).operator,
  }));
  const attacks = (late: boolean): PartOperator =>
    chain(attackers.filter(one => one.late === late).map(one => one.operator));
  const { estimator, controller, watermark } = loop;
  return {
    plant,
    model,
    estimator,
    controller,
    watermark,
    detectors,
    defence: context.defence(),
    onReadings: attacks(false),
    onCommand: attacks(true),
  };
}
