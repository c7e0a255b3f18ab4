// What a moment limit's guarantee costs in detection, for LQG and MLQG on the pendulum.
import {
  biasAttack,
  chiSquare,
  closedLoop,
  designLqg,
  designMlqg,
  fixedGainFilter,
  invertedPendulum,
  type ModelledPlant,
  momentDetector,
  residualMoments,
  stateFeedback,
  stealthyAttack,
} from 'residua';
import { count, filter, find, lastValueFrom, pipe, reduce, skip, take } from 'rxjs';

const [HEALTHY, RUNS, STEALTHY_RUNS, ONSET, WINDOW] = [300_000, 400, 40, 150, 20];
const falseAlarmRate = 0.001;
const weights = { Q: 1, R: 1 };
const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
const seeds = (runs: number): number[] => Array.from({ length: runs }, (_, i) => 10 + i);

interface Case {
  readonly plant: ModelledPlant;
  readonly design: typeof designLqg;
  /** The sensor noise's standard deviation, which is the unit of bias. */
  readonly deviation: number;
  /** How far the angle must move to count as lost. */
  readonly lost: number;
}

async function measure(name: string, { plant, design, deviation, lost }: Case): Promise<void> {
  const gains = design(plant.model, weights);
  const estimator = fixedGainFilter(plant.model, gains);
  const compensator = pipe(estimator, stateFeedback(gains.K));
  const healthy = (seed: number) => closedLoop(plant, compensator, { seed, steps: HEALTHY + ONSET }).pipe(skip(ONSET));
  const { moments } = await lastValueFrom(healthy(1).pipe(residualMoments()));
  const squares = healthy(1).pipe(
    take(5000),
    reduce((sum, { truth }) => sum + truth.state[0] ** 2, 0),
  );
  const angle = Math.sqrt((await lastValueFrom(squares)) / 5000).toPrecision(2);
  const limits = {
    'chi-square': chiSquare({ falseAlarmRate }),
    '4 moments': momentDetector({ falseAlarmRate, moments }),
    '2 moments': momentDetector({ falseAlarmRate, moments: moments.slice(0, 2) }),
  };

  for (const [limit, detector] of Object.entries(limits)) {
    const falseAlarms = await lastValueFrom(
      healthy(2).pipe(
        detector,
        filter(frame => frame.alarm),
        count(),
      ),
    );
    const cells = [name, angle, limit, `${((100 * falseAlarms) / HEALTHY).toFixed(3)}%`];

    for (const size of [4, 8, 16]) {
      const graph = pipe(biasAttack({ bias: size * deviation, from: ONSET }), compensator, detector);
      const firsts = await Promise.all(
        seeds(RUNS).map(seed =>
          lastValueFrom(
            closedLoop(plant, graph, { seed, steps: ONSET + WINDOW }).pipe(find(({ k, alarm }) => k >= ONSET && alarm)),
          ),
        ),
      );
      const delays = firsts.flatMap(frame => (frame ? [frame.k - ONSET] : []));
      cells.push(
        `${Math.round((100 * delays.length) / RUNS)}%${delays.length > 0 ? `, ${mean(delays).toFixed(1)}` : ''}`,
      );
    }

    const graph = pipe(stealthyAttack({ against: pipe(estimator, detector), from: ONSET }), compensator, detector);
    const outcomes = seeds(STEALTHY_RUNS).map(seed => {
      const outcome = { found: false, steps: Number.POSITIVE_INFINITY };
      let start = 0;
      closedLoop(plant, graph, { seed, steps: ONSET + 3 * WINDOW }).subscribe(({ k, alarm, truth }) => {
        if (k < ONSET) start = truth.state[0];
        else if (outcome.steps === Number.POSITIVE_INFINITY) {
          outcome.found ||= alarm;
          if (Math.abs(truth.state[0] - start) > lost) outcome.steps = k - ONSET;
        }
      });
      return outcome;
    });
    const median = outcomes.map(({ steps }) => steps).sort((a, b) => a - b)[STEALTHY_RUNS / 2];
    cells.push(`${Math.round(100 * mean(outcomes.map(({ found }) => Number(found))))}%, ${median}`);
    console.log(`| ${cells.join(' | ')} |`);
  }
}

console.log(`Limits set for ${100 * falseAlarmRate}%. Bias: share found within ${WINDOW} steps, and their mean delay.`);
console.log('Stealthy: share found, and the median steps until the angle is lost.');
console.log(
  '| plant, design | RMS angle | limit | false alarms | bias 4σ | bias 8σ | bias 16σ | stealthy |\n|---|---|---|---|---|---|---|---|',
);
const linear = { plant: invertedPendulum({ variance: 0.06 }), deviation: Math.SQRT2, lost: 200 };
await measure('linear, LQG', { ...linear, design: designLqg });
await measure('linear, MLQG', { ...linear, design: designMlqg });
for (const trueMass of [7, 10]) {
  const nonlinear = (variance: number) => ({
    plant: invertedPendulum({ dynamics: 'nonlinear', trueMass, variance, trueVariance: 0, noiseVariance: 1e-5 }),
    deviation: Math.sqrt(1e-5),
    lost: 1,
  });
  await measure(`mass ${trueMass}, LQG`, { ...nonlinear(0), design: designLqg });
  await measure(`mass ${trueMass}, MLQG`, { ...nonlinear(3), design: designMlqg });
}
console.log();
