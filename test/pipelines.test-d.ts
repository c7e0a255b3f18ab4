import {
  builtInScenario,
  chiSquare,
  closedLoop,
  cusum,
  type Incident,
  incidents,
  inParallel,
  invertedPendulum,
  kalmanFilter,
  lift,
  linearPlant,
  mewma,
  persist,
  quadrupleTank,
  simulate,
  stateFeedback,
  toFrames,
  tooQuiet,
  vote,
} from 'residua';
import { first, type Observable, of, pipe } from 'rxjs';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(proof: Same<Actual, Expected>): void };

const model = { A: 0.9, B: 1, C: 1, W: 1, V: 1 };
const falseAlarmRate = 0.01;
const telemetry = of({ y: [1], u: [0], site: 'north' as 'north' | 'south' });

// A user's own fields survive eight operators, with no annotation.
telemetry
  .pipe(
    kalmanFilter(model),
    stateFeedback(0.5),
    chiSquare({ falseAlarmRate }),
    cusum({ runLength: 1000 }),
    mewma({ falseAlarmRate }),
    tooQuiet({ window: 20, falseAlarmRate }),
    vote({ atLeast: 2 }),
    persist({ atLeast: 3 }),
  )
  .subscribe(frame => {
    typeOf(frame.site).is<'north' | 'south'>(true);
    typeOf(frame.command).is<number[]>(true);
    typeOf(frame.alarm).is<boolean>(true);
    // @ts-expect-error Nothing added a set.
    frame.stateSet;
  });

// So they do in a graph that is composed first and used twice.
const defence = pipe(kalmanFilter(model), stateFeedback(0.5), chiSquare({ falseAlarmRate }));
telemetry.pipe(defence).subscribe(frame => typeOf(frame.site).is<'north' | 'south'>(true));
closedLoop(linearPlant(model), defence).subscribe(frame => typeOf(frame.truth.attacked).is<boolean>(true));
of({ level: 3, pump: 'P1' })
  .pipe(
    toFrames(({ level, pump }) => ({ y: [level], u: [0], pump })),
    defence,
    incidents(),
  )
  .subscribe(incident => typeOf(incident.peak.frame.pump).is<string>(true));

// And through branches and a user's own block.
const doubled = lift({
  init: () => null,
  step: (_, frame: { estimate: number[] }) => ({ twice: 2 * frame.estimate[0] }),
});
export const voted: Observable<Incident<{ site: string; twice: number }>> = telemetry.pipe(
  kalmanFilter(model),
  doubled,
  inParallel({ fast: chiSquare({ falseAlarmRate }), slow: defence }),
  vote({ atLeast: 'all' }),
  incidents(),
);

// @ts-expect-error A detector before its estimator lacks residual and residualCovariance.
telemetry.pipe(chiSquare({ falseAlarmRate }), kalmanFilter(model));
// @ts-expect-error A controller before its estimator lacks prediction.
closedLoop(linearPlant(model), pipe(stateFeedback(0.5), kalmanFilter(model)));
// @ts-expect-error Incidents without a detector lack alarm.
telemetry.pipe(kalmanFilter(model), incidents());
// @ts-expect-error Telemetry that is not a frame lacks y.
of({ level: 3 }).pipe(kalmanFilter(model));

export const firstAlarm = simulate(builtInScenario('drained-tank')).pipe(first(frame => frame.alarm));
export const entries: number[] = [
  quadrupleTank().model.B[0][0],
  invertedPendulum().model.A[1][0],
  linearPlant({ A: [[0.5]], C: 1 }).model.A[0][0],
];
