import {
  appliedInput,
  checkModel,
  checkOptions,
  type Drive,
  type PlainModel,
  readCommand,
  requireBoolean,
  requireInteger,
  requirePositive,
  type Simulated,
  transduce,
} from '@residua/core';
import { toVector, zeros } from '@residua/math';
import type { LinearPlantOptions, ModelledPlant } from '../linear/index.js';
import { plantNoise } from '../linear/plant-noise.js';
import { linearise } from './linearise.js';
import { checkSystem, type NonlinearSystem, type OperatingPoint } from './nonlinear-system.js';
import { rungeKutta } from './runge-kutta.js';

/** The options of `nonlinearPlant`. */
export interface NonlinearPlantOptions {
  /** Where `model` is linearised. Its input acts until the first command. */
  readonly operatingPoint: OperatingPoint;
  /** Give `y`, `u`, the state and `initial` as deviations from the operating point, to suit `model`. Default false. */
  readonly deviations?: boolean;
  /** The true state one step before the first frame. By default the operating point. */
  readonly initial?: readonly number[];
  /** The time between frames, in ms. Default 1000. */
  readonly period?: number;
  /** Runge–Kutta steps in a period. Default 10; each must be short beside the fastest time constant. */
  readonly substeps?: number;
  /** As for `linearPlant`. */
  readonly noise?: LinearPlantOptions['noise'];
}

/** A plant that also offers its noise-free step and output, in the units of its frames, for a nonlinear filter. */
export interface NonlinearPlant extends ModelledPlant<PlainModel> {
  advance(x: readonly number[], u: readonly number[]): number[];
  output(x: readonly number[]): number[];
}

const plus = (a: readonly number[], b: readonly number[]): number[] => a.map((entry, i) => entry + b[i]);
const minus = (a: readonly number[], b: readonly number[]): number[] => a.map((entry, i) => entry - b[i]);

/** Simulates a differential equation, with the input held between samples. */
export function nonlinearPlant(system: NonlinearSystem, options: NonlinearPlantOptions): NonlinearPlant {
  checkOptions('nonlinearPlant', options, ['operatingPoint', 'deviations', 'initial', 'period', 'substeps', 'noise']);
  const checked = checkSystem(system, checkOptions('operatingPoint', options.operatingPoint, ['state', 'input']));
  const { state, input } = checked;
  const period = requirePositive('period', options.period ?? 1000);
  const integrate = rungeKutta(checked, period / 1000, requireInteger('substeps', options.substeps ?? 10, 1, 100_000));
  const model = linearise(system, { state, input, period });
  const noise = plantNoise(checkModel(model), options.noise);

  const deviations = requireBoolean('deviations', options.deviations ?? false);
  const [x0, u0, y0] = [state, input, checked.output(state)].map(at => (deviations ? at : zeros(at.length)));
  const initial = toVector('initial', options.initial ?? minus(state, x0), state.length, 'one per state');
  const resting = minus(input, u0);
  const output = (x: readonly number[]): number[] => minus(checked.output(plus(x, x0)), y0);
  const reach = (x: readonly number[], u: readonly number[]): number[] =>
    integrate(checked.confine(plus(x, x0)), plus(u0, u));

  const operator = transduce({
    name: 'nonlinearPlant',
    config: { model, laws: noise.laws, period, origin: x0 },
    init: context => ({ k: 0, x: initial, process: context.random('process'), sensors: context.random('sensors') }),
    step(run, drive: Drive, emit: (frame: Simulated) => void) {
      const u = readCommand(drive, resting);
      const applied = appliedInput(drive, u);
      const x = minus(checked.confine(noise.process(reach(run.x, applied), run.process)), x0);
      const y = noise.sensors(output(x), run.sensors);
      run.x = x;
      const k = run.k++;
      emit({ k, t: k * period, y, u, truth: { attacked: false, y, state: x, u: applied } });
    },
  });
  const advance: NonlinearPlant['advance'] = (x, u) => minus(reach(x, u), x0);
  return Object.assign(operator, { period, model, advance, output });
}
