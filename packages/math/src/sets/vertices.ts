import { halfBoundary } from '../kernels/zonotope-polygon.js';
import { ResiduaError } from '../residua-error.js';
import type { Generators } from './generators.js';

/** The corners of a planar zonotope, anticlockwise. Parallel generators make one edge. `O(m log m)`. */
export function planarVertices(center: readonly number[], H: Generators): number[][] {
  if (center.length !== 2) {
    const problem = `The zonotope has dimension ${center.length}, and only a planar one has its vertices listed`;
    throw new ResiduaError('SHAPE_MISMATCH', `${problem}: project it first, as in project([0, 1]).`);
  }
  const { corners, edges } = halfBoundary(H[0], H[1]);
  if (corners.length === 0) return [center.slice()];
  const half: number[][] = [];
  for (let at = 0; at < corners.length; at += 2) {
    const [forward, backward] = [edges[at - 2] * edges[at + 1], edges[at - 1] * edges[at]];
    const straight = at > 0 && Math.abs(forward - backward) <= 4 * Number.EPSILON * Math.abs(forward);
    if (!straight) half.push([corners[at], corners[at + 1]]);
  }
  return [1, -1].flatMap(side => half.map(([x, y]) => [center[0] + side * x, center[1] + side * y]));
}
