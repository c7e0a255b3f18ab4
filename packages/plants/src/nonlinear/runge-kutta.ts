import type { CheckedSystem } from './nonlinear-system.js';

/** Moves a state on by `seconds` with the input held, in `substeps` classical Runge–Kutta steps. */
export function rungeKutta(
  { derivative, confine }: CheckedSystem,
  seconds: number,
  substeps: number,
): (x: readonly number[], u: readonly number[]) => number[] {
  const h = seconds / substeps;
  const along = (x: readonly number[], rate: readonly number[], time: number): number[] =>
    x.map((entry, i) => entry + time * rate[i]);

  return (start, u) => {
    let x = start as number[];
    for (let step = 0; step < substeps; step++) {
      // Each rate is used up before the next is asked for, so a derivative may refill one buffer.
      let rate = derivative(x, u);
      let next = along(x, rate, h / 6);
      rate = derivative(confine(along(x, rate, h / 2)), u);
      next = along(next, rate, h / 3);
      rate = derivative(confine(along(x, rate, h / 2)), u);
      next = along(next, rate, h / 3);
      rate = derivative(confine(along(x, rate, h)), u);
      x = confine(along(next, rate, h / 6));
    }
    return x;
  };
}
