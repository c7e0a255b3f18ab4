import { checkOptions, requireOneOf } from '@residua/core';
import type { Random } from '@residua/math';
import type { Arbitrary } from 'fast-check';
import { drawMatrix } from './draw.js';
import { drawDynamics, isSoundSystem, type Stability, type System } from './dynamics.js';
import { drawUntil, fromRecipe, keep } from './recipe.js';
import { type PlainModel, type Sides, simplerModels } from './simpler-models.js';
import { drawSize, SIDES, type Size, toRange } from './size.js';

/** The sizes of a system, each at most 32. */
export interface SystemSizes {
  /** Default 1 to 4. */
  readonly states?: Size;
  /** Default 1 to 2. With 0, the rows of `B` are empty. */
  readonly inputs?: Size;
  /** Default 1 to 3. */
  readonly outputs?: Size;
}

/** The options of `systems`. */
export interface SystemsOptions extends SystemSizes {
  /** Default `stable`. */
  readonly stability?: Stability;
}

export const SIZE_OPTIONS = ['states', 'inputs', 'outputs'] as const;
export const SYSTEM_OPTIONS = [...SIZE_OPTIONS, 'stability'] as const;

export function toSides({ states, inputs, outputs }: SystemSizes): Sides {
  return {
    states: toRange('states', states, { min: 1, max: 4 }),
    inputs: toRange('inputs', inputs, { min: 1, max: 2 }, { ...SIDES, min: 0 }),
    outputs: toRange('outputs', outputs, { min: 1, max: 3 }),
  };
}

/** Sound systems, each completed by `addNoise`. Both drawn and shrunk models pass `hasSoundNoise`. */
export function systemsWith<Made extends PlainModel>(
  options: SystemsOptions,
  addNoise: (system: System, random: Random) => Made,
  hasSoundNoise: (model: Made) => boolean,
): Arbitrary<Made> {
  const sides = toSides(options);
  const stability = requireOneOf('stability', options.stability ?? 'stable', ['stable', 'unstable', 'any']);

  function draw(random: Random): Made {
    const [n, m, p] = SIZE_OPTIONS.map(side => drawSize(sides[side], random));
    const stable = stability === 'any' ? random.integer(3) > 0 : stability === 'stable';
    const system = drawUntil(
      () => ({ A: drawDynamics(n, stable, random), B: drawMatrix(n, m, random), C: drawMatrix(p, n, random) }),
      drawn => isSoundSystem(drawn, stability),
    );
    return drawUntil(() => addNoise(system, random), hasSoundNoise);
  }

  const isSound = (model: Made): boolean => isSoundSystem(model, stability) && hasSoundNoise(model);
  return fromRecipe({ draw, simpler: model => keep(simplerModels(model, sides), isSound) });
}

/** Systems `{ A, B, C }`. An unstable one is detectable, and stabilisable if it has inputs, both by a wide margin. */
export function systems(options: SystemsOptions = {}): Arbitrary<System> {
  return systemsWith(
    checkOptions('systems', options, SYSTEM_OPTIONS),
    system => system,
    () => true,
  );
}
