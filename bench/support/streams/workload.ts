import { chiSquare, incidents, kalmanFilter, quadrupleTank, Random, toFrames } from 'residua';
import { pipe } from 'rxjs';

/** What a plant sends. `sent` is set where the delay is measured. */
export interface Telemetry {
  readonly plant: string;
  readonly y: number[];
  readonly u: number[];
  readonly sent?: number;
}

/** Four states, two sensors and two pumps. */
const model = { ...quadrupleTank().model, W: 1e-3, V: 1e-2 };

export const judge = pipe(
  toFrames(({ value, t }: { value: Telemetry; t: number }) => ({ t, y: value.y, u: value.u, sent: value.sent })),
  kalmanFilter(model, { steady: true }),
  chiSquare({ falseAlarmRate: 1e-4 }),
);

export const findIncidents = pipe(judge, incidents());

const random = new Random(1);
const reading = (): number => Math.round(1000 * random.gaussian()) / 10_000;

export function telemetry(index: number, plants: number): Telemetry {
  return { plant: `tank-${index % plants}`, y: [reading(), reading()], u: [0, 0] };
}
