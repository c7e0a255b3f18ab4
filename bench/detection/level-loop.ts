import type { Random } from '@residua/math';

/** What is wrong with the loop in one row. Whatever is absent is healthy. */
export interface Fault {
  /** The factor on the flow meter's noise. */
  readonly meterNoise?: number;
  readonly meterBias?: number;
  /** On the level that the controller acts on. */
  readonly levelBias?: number;
  /** How far the command must move before the valve follows. */
  readonly stiction?: number;
  readonly leak?: number;
  /** The share of the valve's flow that is lost. */
  readonly fouling?: number;
}

/** The noise of the flow meters and of the level sensor. */
export const SIGMA = 0.01;

export interface Loop {
  /** How far the demand swings, as a share of its mean. */
  readonly swing: number;
  /** The valve's flow at an opening; 1 at a half. */
  readonly valve: (opening: number) => number;
  /** The factor on that flow while a booster pump runs. */
  readonly boost: number;
}

export const LOOPS: Readonly<Record<string, Loop>> = {
  linear: { swing: 0.1, valve: opening => 2 * opening, boost: 1 },
  'curved valve': { swing: 0.2, valve: opening => 10 ** (opening - 0.5), boost: 1 },
  'booster pump': { swing: 0.1, valve: opening => 2 * opening, boost: 1.4 },
};

export const LOOP_COLUMNS = ['level', 'command', 'inflow', 'outflow', 'head', 'booster'];

/** A tank whose level a PI controller holds against a wandering demand. The controller hides most faults from the level. */
export function levelLoop({ swing, valve, boost }: Loop, random: Random): (fault?: Fault) => number[] {
  let [level, demand, integral, opening, booster] = [2, 0, 0.5, 0.5, 0];
  return ({ meterNoise = 1, meterBias = 0, levelBias = 0, stiction = 0, leak = 0, fouling = 0 } = {}) => {
    const noise = (): number => SIGMA * random.gaussian();
    demand = 0.98 * demand + 0.2 * swing * random.gaussian();
    if (random.uniform() < 0.01 && boost !== 1) booster = 1 - booster;
    const measured = level + levelBias + noise();
    integral += 0.03 * (2 - measured);
    const command = integral + 0.5 * (2 - measured);
    if (Math.abs(command - opening) > stiction) opening = command;
    const inflow = (1 - fouling) * (booster ? boost : 1) * valve(opening);
    const outflow = (1 + demand) * Math.sqrt(level / 2);
    const head = level + 3 * noise();
    level += 0.2 * (inflow - outflow - leak);
    return [measured, command, inflow + meterBias + meterNoise * noise(), outflow + noise(), head, booster];
  };
}
