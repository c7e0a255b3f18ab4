/** What a watermark says of the frame's `u`. */
export interface Echoed {
  /** Whether `u` is the last command sent; null where none is known. A replayed `u` is not. */
  readonly echoed: boolean | null;
}

/** The last command, and the range that `u` has covered. */
export interface Echo {
  command: readonly number[] | null;
  readonly least: number[];
  readonly most: number[];
}

export function startEcho(inputs: number): Echo {
  const all = (end: number): number[] => new Array<number>(inputs).fill(end);
  return { command: null, least: all(Number.POSITIVE_INFINITY), most: all(Number.NEGATIVE_INFINITY) };
}

/**
 * Cuts an input to the range that `u` has covered. An actuator that has met a limit has shown that limit,
 * so this explains an honest `u` wherever the limits are applied, and whether or not they were declared.
 */
export function reachable({ least, most }: Echo, input: number, value: number): number {
  return Math.min(most[input], Math.max(least[input], value));
}

/** Takes in a frame's `u`, and says whether it is within half the watermark's size of the last command. */
export function hearEcho(echo: Echo, u: readonly number[], power: number): boolean | null {
  let miss = 0;
  for (let i = 0; i < u.length; i++) {
    echo.least[i] = Math.min(echo.least[i], u[i]);
    echo.most[i] = Math.max(echo.most[i], u[i]);
    if (echo.command) miss += (u[i] - reachable(echo, i, echo.command[i])) ** 2;
  }
  return echo.command && miss <= power / 4;
}
