// The plant, its defence and the attacks. Nothing here knows about the page.
import {
  biasAttack,
  type Clock,
  type Commanded,
  closedLoop,
  designLqz,
  designShapedWatermark,
  type Judged,
  quadrupleTank,
  rampAttack,
  replayAttack,
  replayDetector,
  type Simulated,
  setMembership,
  shapedWatermark,
  stateFeedback,
  wallClock,
  Zonotope,
  zonotopicKalmanFilter,
} from 'residua';
import {
  connect,
  identity,
  type MonoTypeOperatorFunction,
  type Observable,
  pipe,
  skip,
  startWith,
  switchMap,
  tap,
} from 'rxjs';

export type Attack = 'none' | 'bias' | 'drift' | 'replay';
export type Frame = Simulated & Commanded & Judged;

export const tank = quadrupleTank({ dynamics: 'nonlinear' });
const design = designLqz(tank.model, { Q: 10, R: 1 });
const watermark = designShapedWatermark(tank.model, design, { extraCost: 0.24, boost: 4 });
const key = crypto.getRandomValues(new Uint8Array(32));

/** The first steps pass at once. They fill the charts, and they are the attacker's recording. */
export const WARM_UP = 300;

function clock(speed: number): Clock {
  const wall = wallClock({ speed });
  return {
    ...wall,
    pace(period, tick, lifetime) {
      for (let k = 0; k < WARM_UP; k++) if (!tick()) return;
      wall.pace(period, tick, lifetime);
    },
  };
}

/** Swaps one part of a running graph each time the choice changes. The other parts keep their state. */
function switched<Choice, Item>(
  choice$: Observable<Choice>,
  part: (choice: Choice) => MonoTypeOperatorFunction<Item>,
): MonoTypeOperatorFunction<Item> {
  return connect(items => choice$.pipe(switchMap(choice => items.pipe(part(choice)))));
}

/** Alters the readings from the next step on. `heard` holds the recording, and then the latest frames. */
function forge(attack: Attack, heard: readonly Simulated[]): MonoTypeOperatorFunction<Simulated> {
  const from = (heard.at(-1)?.k ?? -1) + 1;
  if (attack === 'none') return identity;
  if (attack === 'bias') return biasAttack({ bias: 1, channels: [0], from });
  if (attack === 'drift') return rampAttack({ slope: 0.01, channels: [0], from });
  return pipe(startWith(...heard), replayAttack({ record: [0, WARM_UP], from }), skip(heard.length));
}

/** One run of the tank, at `speed` times real time. Both choices must give their present value on subscription. */
export function runTank(attack$: Observable<Attack>, marked$: Observable<boolean>, speed = 10): Observable<Frame> {
  const heard: Simulated[] = [];
  const graph = pipe(
    tap((frame: Simulated) => {
      // A careful replay continues the last two readings without a jump.
      if (heard.push(frame) > WARM_UP + 2) heard.splice(WARM_UP, 1);
    }),
    switched(attack$, attack => forge(attack, heard)),
    zonotopicKalmanFilter(tank.model, { initial: Zonotope.box([0, 0, 0, 0], 0.1), steady: true }),
    stateFeedback(design.K, { limits: tank.limits }),
    setMembership(),
    switched<boolean, Frame>(marked$, marked =>
      marked
        ? pipe(
            shapedWatermark(watermark, { key, limits: tank.limits }),
            replayDetector({ falseAlarmRate: 1e-6, echo: false }),
          )
        : identity,
    ),
    // The replay hides the real attack, which turns the pumps off.
    switched<Attack, Frame>(attack$, attack =>
      attack === 'replay' ? biasAttack({ on: 'command', bias: -10 }) : identity,
    ),
  );
  return closedLoop(tank, graph, { seed: 1, clock: clock(speed) });
}

/** A tank's level in cm, and what its sensor says, if it has one. Frames are in deviations, and readings in volts. */
export function levels({ truth, y }: Frame, i: number): { real: number; shown: number | null } {
  const usual = tank.operatingPoint.state[i];
  return {
    real: usual + truth.state[i],
    shown: i < y.length ? usual + y[i] / (tank.model.C as number[][])[i][i] : null,
  };
}
