import {
  type Draft,
  type FrameOperator,
  type Judged,
  judge,
  liftInPlace,
  type Readings,
  type Residual,
  readReadings,
  writeVerdict,
} from '@residua/core';
import { blank } from '@residua/math';
import type { MonitorModel } from './model/monitor-model.js';
import { checkMonitorModel } from './model/read-monitor-model.js';
import { covariancesInUnits } from './watch/covariances-in-units.js';
import { explain, type SuspectExplanation } from './watch/explain.js';
import { followTime, type MonitorNotice, roundingNotice } from './watch/notices.js';
import { Watcher } from './watch/watcher.js';
import { runState, watcherState } from './watch/watcher-state.js';

/** What `monitor` needs of a frame. */
export interface MonitorInput {
  /** The readings, in the order of `model.channels`. */
  readonly y: Readings;
  /** The time in milliseconds. With it, a gap or a restart is not taken for a jump. */
  readonly t?: number | null;
}

/** What `monitor` adds. Suspects are places in `model.channels`. */
export interface Monitored extends Judged, Residual {
  /** What each channel was expected to read, from the rows before and any curve that it follows. */
  readonly expected: number[];
  /** One entry for each of the monitor's suspects; empty without an alarm. */
  readonly explanation: readonly SuspectExplanation[];
  /** Gaps, and changes of rate or resolution. Nearly always empty. */
  readonly notices: readonly MonitorNotice[];
}

const NO_EXPLANATION: readonly SuspectExplanation[] = /* @__PURE__ */ Object.freeze([]);

/** Judges each frame against a model that `fitMonitor` learnt from healthy data. */
export function monitor(model: MonitorModel): FrameOperator<MonitorInput, Monitored> {
  const checked = checkMonitorModel(model);
  const { parameters, channels, interval } = checked;
  const roles = new Map(checked.columns.map(({ name, role }) => [name, role]));
  const switches = [...channels.keys()].filter(i => roles.get(channels[i]) === 'switch');
  const watcher = new Watcher(parameters, switches);
  const covarianceOf = covariancesInUnits(parameters.profiles);
  const { x, predictor } = watcher;

  return liftInPlace({
    name: 'monitor',
    config: { channels, interval, parameters },
    init: () => watcherState(parameters),
    write(state, frame: Draft<MonitorInput, Monitored>) {
      const y = readReadings(frame, channels.length);
      let notices = followTime(state.notices, frame.t, interval);
      if (state.notices.afterGap) state.run = runState(parameters);
      const own = watcher.step(state, y);
      const rounded =
        watcher.weighting !== watcher.rounding.exact && roundingNotice(state.notices, state.rounding, model);
      if (rounded) notices = [...notices, rounded];

      const expected = blank(y.length);
      const residual = blank(y.length);
      for (let i = 0; i < y.length; i++) {
        const { centre, scale } = parameters.profiles[i];
        // After a missing reading part of the residual is excused, and the expectation moves with it.
        const standardised = Number.isNaN(x[i])
          ? predictor.prediction[i] + predictor.residual[i]
          : x[i] - predictor.residual[i];
        expected[i] = centre + scale * standardised;
        residual[i] = y[i] - expected[i];
      }
      const alarming = own !== null && own > 1;
      if (!alarming) state.run.onset = null;
      const explanation = alarming ? explain(checked, watcher, state.run, { y, expected }) : NO_EXPLANATION;
      const blamed = explanation.length > 0 ? explanation.map(({ channel }) => channel) : undefined;
      frame.expected = expected;
      frame.residual = residual;
      frame.residualCovariance = covarianceOf(watcher.predicted ? watcher.weighting : undefined);
      writeVerdict(frame, judge(frame, 'monitor', own, blamed));
      frame.explanation = explanation;
      frame.notices = notices;
    },
  });
}
