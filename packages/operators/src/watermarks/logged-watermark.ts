import {
  checkOptions,
  type Estimated,
  type FrameOperator,
  type Measured,
  type Residual,
  readInput,
  readVector,
  transduce,
} from '@residua/core';
import { addProduct, allFinite, multiply, zeros } from '@residua/math';
import { map, pipe } from 'rxjs';
import type { InitialBelief } from '../estimators/initial-belief.js';
import { kalmanFilter } from '../estimators/kalman-filter.js';
import { type Echo, type Echoed, hearEcho, reachable, startEcho } from './echo.js';
import { checkWatermark, type WatermarkDesign } from './watermark-design.js';

export interface LoggedWatermarkOptions {
  /** Where the test's own Kalman filter starts. By default it knows next to nothing. */
  readonly initial?: InitialBelief;
}

/** A frame that says which watermark went out with its command. */
export interface Marked extends Measured {
  readonly k?: number;
  readonly watermark: readonly number[];
  /** With it, `u` is checked against it. */
  readonly command?: readonly number[];
}

/** What `replayDetector` weighs. */
export interface Challenged extends Echoed {
  /** A residual that has mean 0 when healthy. Under a replay it has `replayMean`, and more covariance. */
  readonly response: Residual & { readonly replayMean: number[]; readonly replaySpread: number[][] };
}

/** The part of the last watermark that got past the actuators' limits. */
function delivered(echo: Echo, watermark: readonly number[]): readonly number[] {
  const { command } = echo;
  if (command === null) return watermark;
  return watermark.map((entry, i) => {
    const applied = reachable(echo, i, command[i]);
    return applied === command[i] ? entry : applied - reachable(echo, i, command[i] - entry);
  });
}

/**
 * Follows a watermark that the frames already hold, as those of a log do, for `replayDetector` to test.
 * It runs its own Kalman filter, whose residual is white, so the test holds whichever estimator drives the loop.
 */
export function loggedWatermark(
  design: WatermarkDesign,
  options: LoggedWatermarkOptions = {},
): FrameOperator<Marked, Challenged> {
  const { initial } = checkOptions('loggedWatermark', options, ['initial']);
  const { shape, B, C, L, cut, spread } = checkWatermark(design);
  const power = shape.data.reduce((sum, entry) => sum + entry * entry, 0);

  const follow = transduce({
    name: 'loggedWatermark',
    config: { cut: design.replayDynamics, spread },
    // `drift` is −ζ, less the last watermark's part, which is known only once the next u has come.
    init: () => ({
      drift: zeros(cut.rows),
      watermark: zeros(B.columns) as readonly number[],
      echo: startEcho(B.columns),
    }),
    step(state, own: Estimated & { frame: Marked }, emit: (frame: Marked & Challenged) => void) {
      const { frame, residual, residualCovariance } = own;
      const echoed = hearEcho(state.echo, readInput(frame, B.columns), power);
      const withheld = delivered(state.echo, state.watermark).map(entry => -entry);
      const drift = addProduct(state.drift, B, withheld);
      const replayMean = multiply(C, drift);

      state.drift = multiply(cut, drift);
      if (!allFinite(residual)) {
        // A missing reading corrects nothing, so its part of −L C is given back.
        const uncorrected = replayMean.map((entry, i) => (Number.isNaN(residual[i]) ? entry : 0));
        addProduct(state.drift, L, uncorrected);
      }
      state.watermark = readVector('watermark', frame.watermark, B.columns, 'input');
      state.echo.command = frame.command ? readVector('command', frame.command, B.columns, 'input') : null;
      const response = { residual, residualCovariance, replayMean, replaySpread: spread };
      emit(Object.assign({}, frame, { echoed, response }));
    },
  });

  return pipe(
    map((frame: Marked) => ({ k: frame?.k, y: frame?.y, u: frame?.u, frame })),
    kalmanFilter(design.model, { initial }),
    follow,
  ) as FrameOperator<Marked, Challenged>;
}
