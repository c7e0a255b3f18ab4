import type { NonlinearSystem, OperatingPoint } from '../nonlinear/index.js';

// The parameters of Trapiello and Puig (2022), table I, in cm, s and V. Tanks 3 and 4 drain into 1 and 2.
const AREA = [28, 32, 28, 32];
const OUTLET = [0.071, 0.05, 0.071, 0.05];
const PUMP = [3.33, 3.35];
const VALVE = [0.7, 0.6];
const SENSOR_GAIN = 0.5;
const GRAVITY = 981;
const BRIM = 20;

/** The paper gives the pumps no range. They cannot run backwards, and this is a common top. */
export const TOP_VOLTAGE = 10;

/** The table's operating point, which is not quite an equilibrium. */
export const TABLE_POINT: Required<OperatingPoint> = { state: [12.4, 12.1, 1.8, 1.4], input: [3, 3] };

export function tankNoise(): { E: number[][]; F: number[][] } {
  return {
    E: [
      [0.05, 0, 0, 0],
      [0.05, 0.01, 0, 0],
      [0.05, 0, 0.02, 0],
      [0.05, 0, 0, 0.02],
    ],
    F: [
      [0.03, 0],
      [0, 0.01],
    ],
  };
}

/** Torricelli's law, in cm³/s. */
function outflow(level: number, tank: number): number {
  return OUTLET[tank] * Math.sqrt(2 * GRAVITY * Math.max(0, level));
}

export function tankSystem(): NonlinearSystem {
  return {
    derivative(levels, voltages) {
      const q = levels.map(outflow);
      const pumped = voltages.map((voltage, i) => PUMP[i] * Math.min(TOP_VOLTAGE, Math.max(0, voltage)));
      return [
        (q[2] - q[0] + VALVE[0] * pumped[0]) / AREA[0],
        (q[3] - q[1] + VALVE[1] * pumped[1]) / AREA[1],
        ((1 - VALVE[1]) * pumped[1] - q[2]) / AREA[2],
        ((1 - VALVE[0]) * pumped[0] - q[3]) / AREA[3],
      ];
    },
    output: levels => [SENSOR_GAIN * levels[0], SENSOR_GAIN * levels[1]],
    bounds: { min: [0, 0, 0, 0], max: [BRIM, BRIM, BRIM, BRIM] },
    ...tankNoise(),
  };
}

/**
 * How far each level can stray from the linear model in one second, while all stay within `reach` of `levels`.
 * An outflow departs from its tangent most at the lowest level, and a tank answers for its own and the one above.
 */
export function linearisationError(levels: readonly number[], reach: number): number[] {
  const defects = levels.map((level, i) => outflow(level, i) * (1 - reach / (2 * level)) - outflow(level - reach, i));
  return defects.map((defect, i) => (defect + (defects[i + 2] ?? 0)) / AREA[i]);
}
