import { type Estimated, type FrameOperator, type Measured, readInput, type Stateful, transduce } from '@residua/core';
import { addProduct, allFinite, multiply, zeros } from '@residua/math';
import { map, pipe } from 'rxjs';
import type { InitialBelief } from '../estimators/initial-belief.js';
import { kalmanFilter } from '../estimators/kalman-filter.js';
import { type Echo, type Echoed, hearEcho, reachable, startEcho } from './echo.js';
import { replayLikelihood, type WatermarkResponse } from './replay-likelihood.js';
import { checkWatermark, type WatermarkDesign } from './watermark-design.js';

/** The options of `loggedWatermark`. */
export interface LoggedWatermarkOptions {
  /** Where the test's own Kalman filter starts. By default it knows next to nothing. */
  readonly initial?: InitialBelief;
}

/** What `replayDetector` weighs. */
export interface Challenged extends Echoed {
  readonly response: WatermarkResponse;
  /** The log of how much likelier `response` is under a replay than when healthy; null with no readings. */
  readonly replayEvidence: number | null;
}

/** What goes out after a frame. With `command`, the next `u` is checked against it. */
export interface Mark {
  readonly watermark: readonly number[];
  readonly command?: readonly number[];
}

/** Says what goes out after each frame: it draws a watermark, or reads one from a log. */
export interface Marker<Needs, Adds, State> extends Stateful<State> {
  mark(state: State, frame: Needs, evidence: number | null): Adds;
}

interface Following<State> {
  /** `−ζ`, less the last watermark's part, which is known only once the next `u` has come. */
  drift: number[];
  watermark: readonly number[];
  readonly echo: Echo;
  readonly marker: State;
}

/** Minus the part of the last watermark that got past the actuators' limits. */
function withheld({ echo, watermark }: Following<unknown>): number[] {
  return watermark.map((entry, i) => {
    if (echo.command === null) return -entry;
    const applied = reachable(echo, i, echo.command[i]);
    return applied === echo.command[i] ? -entry : reachable(echo, i, echo.command[i] - entry) - applied;
  });
}

/**
 * Tracks what the readings would lack under a replay. It runs its own Kalman filter, whose residual is white,
 * so the test holds whichever estimator drives the loop.
 */
export function followWatermark<Needs extends Measured, Adds extends Mark, State>(
  design: WatermarkDesign,
  { initial }: LoggedWatermarkOptions,
  marker: Marker<Needs, Adds, State>,
): FrameOperator<Needs, Adds & Challenged> {
  const { shape, B, C, L, cut, spread } = checkWatermark(design);
  const power = shape.data.reduce((sum, entry) => sum + entry * entry, 0);
  const weigh = replayLikelihood();

  const follow = transduce<Estimated & { frame: Needs }, Needs & Adds & Challenged, Following<State>>({
    name: marker.name,
    config: { cut: design.replayDynamics, spread, marker: marker.config },
    init: context => ({
      drift: zeros(cut.rows),
      watermark: zeros(B.columns),
      echo: startEcho(B.columns),
      marker: marker.init(context),
    }),
    save: state => ({ ...state, marker: marker.save ? marker.save(state.marker) : state.marker }),
    restore(saved, context) {
      const state = saved as Following<State>;
      return marker.restore ? { ...state, marker: marker.restore(state.marker, context) } : state;
    },
    step(state, { frame, residual, residualCovariance }, emit) {
      const echoed = hearEcho(state.echo, readInput(frame, B.columns), power);
      const drift = addProduct(state.drift, B, withheld(state));
      const response = { residual, residualCovariance, replayMean: multiply(C, drift), replaySpread: spread };
      const replayEvidence = weigh(response);

      state.drift = multiply(cut, drift);
      if (!allFinite(residual)) {
        // A missing reading corrects nothing, so its part of −L C is given back.
        const uncorrected = response.replayMean.map((entry, i) => (Number.isNaN(residual[i]) ? entry : 0));
        addProduct(state.drift, L, uncorrected);
      }
      const mark = marker.mark(state.marker, frame, replayEvidence);
      state.watermark = mark.watermark;
      state.echo.command = mark.command ?? null;
      emit(Object.assign({}, frame, mark, { echoed, response, replayEvidence }));
    },
  });

  return pipe(
    map((frame: Needs & { k?: number }) => ({ k: frame?.k, y: frame?.y, u: frame?.u, frame })),
    kalmanFilter(design.model, { initial }),
    follow,
  ) as FrameOperator<Needs, Adds & Challenged>;
}
