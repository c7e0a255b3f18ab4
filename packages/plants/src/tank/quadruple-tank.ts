import { checkOptions, type PlainModel, requireOneOf } from '@residua/core';
import { linearPlant, type ModelledPlant } from '../linear/index.js';
import { nonlinearPlant, type OperatingPoint, trim } from '../nonlinear/index.js';
import { linearisationError, TABLE_POINT, TOP_VOLTAGE, tankNoise, tankSystem } from './tank-equations.js';
import { physicalModel, publishedModel } from './tank-models.js';

/** The options of `quadrupleTank`. */
export interface QuadrupleTankOptions {
  /**
   * `published`, the default, is the linear model that gives the paper's gains, and `physical` the one that its
   * parameter table gives. `nonlinear` follows Torricelli's law, with tanks that run dry and pumps that saturate.
   */
  readonly dynamics?: 'published' | 'physical' | 'nonlinear';
  /** The levels one step before the first frame, in cm from the operating point. Default 0. */
  readonly initial?: readonly number[];
  /** Fill the noise bounds evenly, which is the default, or stay at their extremes. */
  readonly noise?: 'uniform' | 'corners';
}

/** Frames, `model` and `limits` are all in deviations from `operatingPoint`. */
export interface QuadrupleTank extends ModelledPlant<PlainModel & Readonly<Record<'B' | 'E' | 'F', number[][]>>> {
  /** The four levels in cm, and the two pump voltages. */
  readonly operatingPoint: Required<OperatingPoint>;
  /** The pumps' range, for a controller or a watermark. Only the nonlinear plant enforces it. */
  readonly limits: { readonly min: number[]; readonly max: number[] };
}

/** The nonlinear tank's `model` bounds its linearisation error while every level is within this many cm. */
const REACH = 1;

function around({ state, input }: Required<OperatingPoint>): Pick<QuadrupleTank, 'operatingPoint' | 'limits'> {
  return {
    operatingPoint: { state: [...state], input: [...input] },
    limits: { min: input.map(voltage => -voltage), max: input.map(voltage => TOP_VOLTAGE - voltage) },
  };
}

/** Johansson's quadruple tank, as Trapiello and Puig (2022) use it: two pumps, two level sensors, a frame a second. */
export function quadrupleTank(options: QuadrupleTankOptions = {}): QuadrupleTank {
  checkOptions('quadrupleTank', options, ['dynamics', 'initial', 'noise']);
  const dynamics = requireOneOf('dynamics', options.dynamics ?? 'published', ['published', 'physical', 'nonlinear']);
  const run = {
    initial: options.initial,
    noise: requireOneOf('noise', options.noise ?? 'uniform', ['uniform', 'corners']),
  };
  if (dynamics !== 'nonlinear') {
    const model = dynamics === 'published' ? publishedModel() : physicalModel();
    return Object.assign(linearPlant(model, run), around(TABLE_POINT));
  }

  const operatingPoint = trim(tankSystem(), TABLE_POINT);
  const plant = nonlinearPlant(tankSystem(), { ...run, operatingPoint, deviations: true, substeps: 2 });
  const error = linearisationError(operatingPoint.state, REACH);
  const E = tankNoise().E.map((row, i) => [...row, ...error.map((bound, j) => (i === j ? bound : 0))]);
  return Object.assign(plant, around(operatingPoint), { model: { ...plant.model, E } as QuadrupleTank['model'] });
}
