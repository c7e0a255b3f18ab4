import type { PlainModel } from '@residua/core';
import { Matrix } from 'ml-matrix';
import { slopes } from '../nonlinear/slopes.js';
import { TABLE_POINT, tankNoise, tankSystem } from './tank-equations.js';

/** The tank's model, with its pumps and its noise bounds. */
export type TankModel = PlainModel & Readonly<Record<'B' | 'E' | 'F', number[][]>>;

function sensors(): number[][] {
  return [
    [0.5, 0, 0, 0],
    [0, 0.5, 0, 0],
  ];
}

/** Fitted to the gains that the paper prints, which its parameter table does not give. */
export function publishedModel(): TankModel {
  return {
    A: [
      [0.9842, 0, 0.0419, 0],
      [0, 0.9889, 0, 0.0333],
      [0, 0, 0.9581, 0],
      [0, 0, 0, 0.9672],
    ],
    B: [
      [0.2102, 0],
      [0, 0.0627],
      [0, 0.0478],
      [0.0094, 0],
    ],
    C: sensors(),
    ...tankNoise(),
  };
}

/** One Euler step of a second at the table's operating point, as the paper describes it. */
export function physicalModel(): TankModel {
  const { derivative } = tankSystem();
  const { state, input } = TABLE_POINT;
  const rates = slopes(levels => derivative(levels, input), state);
  return {
    A: Matrix.eye(4).add(rates).to2DArray(),
    B: slopes(voltages => derivative(state, voltages), input).to2DArray(),
    C: sensors(),
    ...tankNoise(),
  };
}
