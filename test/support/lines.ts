import { readFileSync } from 'node:fs';
import {
  closedLoop,
  type Line,
  type LineDesign,
  productionLine,
  Random,
  type SimulatedPart,
  type StageAttack,
} from 'residua';
import { identity } from 'rxjs';
import { collect } from './collect.js';

export const multistage = JSON.parse(readFileSync(new URL('../reference/multistage.json', import.meta.url), 'utf8'));

/** A line with `[states, inputs, sensors]` at each stage, the entry first, and correlated noise. */
export function randomLine(seed: number, shapes: readonly (readonly number[])[]): Line {
  const random = new Random(seed);
  const matrix = (rows: number, columns: number, scale = 1): number[][] =>
    Array.from({ length: rows }, () => Array.from({ length: columns }, () => scale * random.gaussian()));
  const covariance = (size: number): number[][] => {
    const root = matrix(size, size, 0.2);
    return root.map((a, i) => root.map((b, j) => a.reduce((sum, x, k) => sum + x * b[k], i === j ? 0.05 : 0)));
  };
  const [entry, ...stages] = shapes.map(([states, inputs, sensors], k) => ({
    W: covariance(states),
    ...(sensors > 0 && { C: matrix(sensors, states), V: covariance(sensors) }),
    ...(k === 0 && { mean: matrix(1, states)[0] }),
    ...(k > 0 && { A: matrix(states, shapes[k - 1][0], 0.6), reference: matrix(1, states)[0] }),
    ...(k > 0 && inputs > 0 && { B: matrix(states, inputs) }),
  }));
  return { entry, stages } as Line;
}

/** Too few inputs to undo a bias, so that GLHAD's signatures overlap; and one stage without sensors. */
export const unequalLine = (): Line =>
  randomLine(1, [
    [2, 0, 4],
    [3, 1, 4],
    [2, 1, 0],
    [4, 2, 6],
    [2, 1, 3],
  ]);

export function simulateParts(
  design: LineDesign,
  steps: number,
  attacks: StageAttack[] = [],
  seed = 1,
): SimulatedPart[] {
  return collect(closedLoop(productionLine(design, { attacks }), identity, { steps, seed }));
}
