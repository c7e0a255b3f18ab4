import {
  type Commanded,
  checkOptions,
  type Draft,
  type FrameOperator,
  liftInPlace,
  ResiduaError,
  readVector,
  requireOneOf,
} from '@residua/core';
import { flatten, type MatrixLike, subtractProduct, toMatrix, toVector, zeros } from '@residua/math';
import { checkLimits, type InputLimits } from './input-limits.js';

/** A state to hold, and the input that holds it. `setPoint` finds both for a wanted output. */
export interface SetPoint {
  readonly state: readonly number[];
  /** Default 0. */
  readonly input?: readonly number[];
}

/** The options of `stateFeedback`. */
export interface StateFeedbackOptions<On extends 'prediction' | 'estimate' = 'prediction' | 'estimate'> {
  /** The field to act on. Default `prediction`, as in the published methods; `estimate` reacts a step sooner. */
  readonly on?: On;
  /** Default 0. A frame's own `setPoint` field takes its place, so that it can change on the way. */
  readonly setPoint?: SetPoint;
  readonly limits?: InputLimits;
}

type Steered<On extends string> = Readonly<Record<On, readonly number[]>> & { readonly setPoint?: SetPoint };

/** Adds `command = input − K (x − state)`, for a set point's `state` and `input`, cut to the limits. */
export function stateFeedback<On extends 'prediction' | 'estimate' = 'prediction'>(
  K: MatrixLike,
  options: StateFeedbackOptions<On> = {},
): FrameOperator<Steered<NoInfer<On>>, Commanded> {
  checkOptions('stateFeedback', options, ['on', 'setPoint', 'limits']);
  const on = requireOneOf('on', options.on ?? 'prediction', ['prediction', 'estimate']) as On;
  const gain = flatten(toMatrix('K', K));
  const { rows: inputs, columns: states } = gain;
  if (inputs === 0) throw new ResiduaError('SHAPE_MISMATCH', 'K has no rows: it needs one per input.');
  const clamp = options.limits === undefined ? undefined : checkLimits(options.limits, inputs);

  // command = (input + K state) − K x
  const offsetOf = (point: SetPoint): number[] => {
    checkOptions('setPoint', point, ['state', 'input']);
    const input = toVector('setPoint.input', point.input ?? zeros(inputs), inputs, 'one per row of K');
    const state = toVector('setPoint.state', point.state, states, 'one per column of K');
    return subtractProduct(
      input,
      gain,
      state.map(entry => -entry),
    );
  };
  const usual = offsetOf(options.setPoint ?? { state: zeros(states) });

  return liftInPlace({
    name: 'stateFeedback',
    init: () => null,
    write(_state, frame: Draft<Steered<On>, Commanded>) {
      const offset = frame.setPoint === undefined ? usual : offsetOf(frame.setPoint);
      const command = subtractProduct(offset, gain, readVector(on, frame[on], states, 'column of K'));
      frame.command = clamp ? clamp(command) : command;
    },
  });
}
