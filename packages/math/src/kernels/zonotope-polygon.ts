import type { FaceFinder } from './zonotope-simplex.js';

/** Half of the boundary of a planar zonotope, anticlockwise: `x, y` of each corner, and of half of the edge after it. */
export interface HalfBoundary {
  readonly corners: number[];
  readonly edges: number[];
}

/** The edges are the generators, turned upwards and sorted by angle. `O(m log m)`. */
export function halfBoundary(xs: readonly number[], ys: readonly number[]): HalfBoundary {
  const upward: { x: number; y: number; angle: number }[] = [];
  let [cornerX, cornerY] = [0, 0];
  for (let j = 0; j < xs.length; j++) {
    if (xs[j] === 0 && ys[j] === 0) continue;
    const x = ys[j] < 0 || (ys[j] === 0 && xs[j] < 0) ? -xs[j] : xs[j];
    const y = Math.abs(ys[j]);
    // The negated cotangent rises with the angle and, unlike an arc tangent, keeps its digits at any scale.
    upward.push({ x, y, angle: Math.max(-Number.MAX_VALUE, Math.min(-x / y, Number.MAX_VALUE)) });
    cornerX -= x;
    cornerY -= y;
  }
  const corners: number[] = [];
  const edges: number[] = [];
  for (const { x, y } of upward.sort((a, b) => a.angle - b.angle)) {
    corners.push(cornerX, cornerY);
    edges.push(x, y);
    cornerX += 2 * x;
    cornerY += 2 * y;
  }
  return { corners, edges };
}

/** The gauge in the plane, by binary search for the edge that the ray crosses. `O(log m)` a query. */
export class ZonotopePolygon implements FaceFinder {
  readonly normal: number[] = [0.5, 0.5];
  private readonly boundary: HalfBoundary;

  constructor([xs, ys]: readonly (readonly number[])[]) {
    this.boundary = halfBoundary(xs, ys);
  }

  gauge(point: readonly number[]): number {
    const { corners, edges } = this.boundary;
    const side = corners[0] * point[1] < corners[1] * point[0] ? -1 : 1;
    const x = side * point[0];
    const y = side * point[1];
    let low = 0;
    for (let high = corners.length >> 1; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (corners[2 * middle] * y >= corners[2 * middle + 1] * x) low = middle;
      else high = middle;
    }
    const length = Math.abs(edges[2 * low]) + edges[2 * low + 1];
    const normalX = edges[2 * low + 1] / length;
    const normalY = -edges[2 * low] / length;
    this.normal[0] = normalX;
    this.normal[1] = normalY;
    return Math.abs((normalX * x + normalY * y) / (normalX * corners[2 * low] + normalY * corners[2 * low + 1]));
  }
}
