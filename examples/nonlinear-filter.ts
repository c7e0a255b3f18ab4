// Finds a small sensor bias on a widely swinging pendulum, where a linear filter alarms all the time.
import {
  biasAttack,
  closedLoop,
  extendedKalmanFilter,
  kalmanFilter,
  nonlinearPlant,
  scores,
  unscentedKalmanFilter,
  windowedChiSquare,
} from 'residua';
import { pipe } from 'rxjs';

const plant = nonlinearPlant(
  {
    derivative: ([angle, rate]) => [rate, -9.8 * Math.sin(angle)],
    output: ([angle]) => [Math.sin(angle)],
    W: 1e-6,
    V: 1e-4,
  },
  { operatingPoint: { state: [0, 0] }, initial: [2, 0], period: 50, substeps: 2 },
);
const model = { ...plant.model, advance: plant.advance, output: plant.output };
const initial = { mean: [2, 0], covariance: 0.01 };

const filters = {
  linear: kalmanFilter(plant.model, { initial }),
  extended: extendedKalmanFilter(model, { initial }),
  unscented: unscentedKalmanFilter(model, { initial }),
};
for (const [name, filter] of Object.entries(filters)) {
  const graph = pipe(
    biasAttack({ bias: 0.03, from: 1500 }),
    filter,
    windowedChiSquare({ window: 10, falseAlarmRate: 0.001 }),
  );
  closedLoop(plant, graph, { seed: 1, steps: 2000 })
    .pipe(scores())
    .subscribe(({ falseAlarmRate, recall }) => console.log(name, { falseAlarmRate, recall }));
}
