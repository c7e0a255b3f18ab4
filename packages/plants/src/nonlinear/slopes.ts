import { Matrix } from 'ml-matrix';

/** Balances rounding against curvature for a central difference: the cube root of the machine's precision. */
const STEP = 6e-6;

/** The Jacobian of `f` by central differences. Each step follows the size of its entry, or is absolute at 0. */
export function slopes(f: (x: readonly number[]) => readonly number[], at: readonly number[]): Matrix {
  const jacobian = new Matrix(f(at).length, at.length);
  at.forEach((entry, j) => {
    // An entry that is only rounding, such as a trimmed speed of 1e-17, says nothing of its scale.
    const step = STEP * (Math.abs(entry) > 1e-9 ? Math.max(Math.abs(entry), 1e-4) : 1);
    const [above, below] = [f(at.with(j, entry + step)), f(at.with(j, entry - step))];
    for (let i = 0; i < jacobian.rows; i++) jacobian.set(i, j, (above[i] - below[i]) / (2 * step));
  });
  return jacobian;
}
