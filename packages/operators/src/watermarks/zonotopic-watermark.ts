import {
  badFrame,
  type Commanded,
  checkOptions,
  type Estimated,
  type FrameOperator,
  lift,
  type Measured,
  readInput,
  readReadings,
  readVector,
  requireBoolean,
  requireInteger,
} from '@residua/core';
import { setScore, toZonotope, type Zonotope, zeros } from '@residua/math';
import type { InputLimits } from '../controllers/input-limits.js';
import type { ZonotopicWatermarkDesign } from './design-zonotopic-watermark.js';
import { type Echoed, hearEcho, reachable, startEcho } from './echo.js';
import { injector, type Watermarked } from './inject.js';
import { fade, type PassingError, passingError } from './passing-error.js';
import { secondObserver } from './second-observer.js';

/** The options of `zonotopicWatermark`. */
export interface ZonotopicWatermarkOptions {
  /** The actuators' range. The command is cut to it once the watermark is added. */
  readonly limits?: InputLimits;
  /** Start afresh this many frames after an alarm. By default the alarm stands, with no signal, until a restart. */
  readonly rearmAfter?: number;
  /**
   * Take `u` for what acted on the plant, where an actuator does more to the command than limit it. Default false,
   * because a `u` that is replayed with the readings would then hold the signal still.
   */
  readonly trustInput?: boolean;
}

/** What `zonotopicReplayDetector` judges. */
export interface SignalGauged extends Echoed {
  /** The signal that was gauged, before any limit. Once outside its set it is not applied, and after that it is 0. */
  readonly signal: number[];
  /** How far out the signal is, as a share of the set that a healthy one never leaves. */
  readonly signalGauge: number;
}

type Enclosed = Measured & Commanded & Estimated & { readonly stateSet: Zonotope; readonly residualSet: Zonotope };

/** Adds the paper's watermark to the command, after `zonotopicKalmanFilter` and the controller, until the alarm. */
export function zonotopicWatermark(
  design: ZonotopicWatermarkDesign,
  options: ZonotopicWatermarkOptions = {},
): FrameOperator<Enclosed, Watermarked & SignalGauged> {
  const { limits, rearmAfter } = checkOptions('zonotopicWatermark', options, ['limits', 'rearmAfter', 'trustInput']);
  const trustInput = requireBoolean('trustInput', options.trustInput ?? false);
  if (rearmAfter !== undefined) requireInteger('rearmAfter', rearmAfter, 1);
  const observer = secondObserver(design);
  const { states, inputs, outputs } = observer;
  const signalSet = toZonotope('signalSet', design.signalSet, inputs, 'input');
  const power = signalSet.radius() ** 2 / 3;
  const inject = injector(inputs, limits);

  // x and e are both out by whatever the estimate is out by.
  function start({ stateSet, estimate, prediction }: Enclosed): { centre: number[]; errors: PassingError[] } {
    if (stateSet?.dimension !== states) throw badFrame('there is no stateSet: put zonotopicKalmanFilter before it.');
    const errors = stateSet.halfWidths().map((width, i) => zeros(states).with(i, width));
    return {
      centre: [...estimate, ...estimate.map((entry, i) => entry - prediction[i]), ...zeros(inputs)],
      errors: errors.map(error => passingError([...error, ...error, ...zeros(inputs)])),
    };
  }

  return lift({
    name: 'zonotopicWatermark',
    config: { model: design.model, G: design.G, K: design.K, L: design.L, M: design.M },
    init: () => ({ next: null as ReturnType<typeof start> | null, gauge: 0, idle: 0, echo: startEcho(inputs) }),
    step(state, frame: Enclosed): Watermarked & SignalGauged {
      const u = readInput(frame, inputs);
      const echoed = hearEcho(state.echo, u, power);
      if (state.gauge > 1 && ++state.idle === rearmAfter) Object.assign(state, { next: null, gauge: 0, idle: 0 });

      let signal = zeros(inputs);
      if (state.gauge <= 1) {
        const prediction = readVector('prediction', frame.prediction, states, 'state');
        const { errors, centre: partial } = state.next ?? start(frame);
        const applied = (!trustInput && state.echo.command?.map((sent, i) => reachable(state.echo, i, sent))) || u;
        const centre = state.next ? observer.arrive(partial, applied, prediction) : partial;
        signal = centre.slice(-inputs).map(entry => 0 - entry);
        // A generator lies in the set scaled by its own gauge, so the passing errors only add to the scale.
        const scale = errors.reduce((sum, { column }) => sum + signalSet.gauge(column.slice(-inputs)), 1);
        state.gauge = setScore(signalSet, signal) / Math.min(scale, Number.MAX_VALUE);

        // A missing reading is taken to be as predicted, which is wrong by at most the healthy residual.
        const later = fade(errors, observer.errorDynamics);
        const residual = readReadings(frame, outputs).map((reading, i) => {
          if (!Number.isNaN(reading)) return frame.residual[i];
          const width = frame.residualSet.halfWidths()[i];
          later.push(passingError(observer.readingEffects[i].map(effect => effect * width)));
          return 0;
        });
        state.next = { centre: observer.observe(centre, prediction, residual), errors: later };
      }
      const { command, watermark } = inject(frame, state.gauge <= 1 ? signal : zeros(inputs));
      state.echo.command = command;
      return { command, watermark, signal, signalGauge: state.gauge, echoed };
    },
  });
}
