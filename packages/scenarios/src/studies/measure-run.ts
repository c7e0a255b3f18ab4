import { ResiduaError, withPlace } from '@residua/core';
import { dot, flatten, multiply, toCovariance } from '@residua/math';
import { takeWhile, tap } from 'rxjs';
import { lastOf } from '../parts/last-of.js';
import { type Experiment, runExperiment, type StudiedFrame } from './experiment.js';
import { verdictAt, verdictNames } from './verdict-names.js';

/** What one detector did in one run. */
export interface Response {
  falseAlarms: number;
  /** Healthy frames up to and with the first false alarm. */
  firstFalseAlarm: number | null;
  /** Attacked frames before the first alarm on one. */
  delay: number | null;
  /** The first suspect of that alarm. */
  named: number | null;
  right: boolean;
}

/** One run, as plain data that can cross between threads. */
export interface RunRecord {
  names: string[];
  responses: Response[];
  /** The frames before the attack began. */
  healthy: number;
  attacked: number;
  /** The first channel or stage that was attacked. */
  target: number | null;
  /** The total over the healthy frames. */
  cost: number;
  diverged: boolean;
  /** Whether the frame's own score was always that of its only verdict. */
  single: boolean;
}

export type StepCost = (frame: StudiedFrame) => number;

export function stepCost({ weights }: Experiment): StepCost {
  if (!weights) return () => 0;
  const forms: Partial<Record<'Q' | 'R', ReturnType<typeof flatten>>> = {};
  return ({ truth: { state, u } }) => {
    forms.Q ??= flatten(toCovariance('weights.Q', weights.Q, state.length, 'state'));
    forms.R ??= flatten(toCovariance('weights.R', weights.R, u.length, 'input'));
    return dot(state, multiply(forms.Q, state)) + dot(u, multiply(forms.R, u));
  };
}

function note(run: RunRecord, frame: StudiedFrame, limits: readonly number[] | undefined, costOf: StepCost): void {
  const { attacked, targets = [] } = frame.truth;
  if (run.names.length === 0) {
    run.names = verdictNames(frame);
    run.responses = run.names.map(() => ({
      falseAlarms: 0,
      firstFalseAlarm: null,
      delay: null,
      named: null,
      right: false,
    }));
  }
  run.single &&= run.names.length === 2 && frame.score === frame.verdicts?.[0].score;
  // The frames after an attack are neither: its effects linger.
  if (!attacked && run.attacked > 0) return;
  if (attacked) run.target ??= targets[0] ?? null;
  else run.cost += costOf(frame);

  run.responses.forEach((response, i) => {
    const { score, suspects = [] } = verdictAt(frame, i);
    if (!((score ?? Number.NEGATIVE_INFINITY) > (limits?.[i] ?? 1))) return;
    if (!attacked) {
      response.falseAlarms++;
      response.firstFalseAlarm ??= run.healthy + 1;
    } else if (response.delay === null) {
      response.delay = run.attacked;
      response.named = suspects[0] ?? null;
      response.right = targets.includes(suspects[0]);
    }
  });
  run[attacked ? 'attacked' : 'healthy']++;
}

/** Runs until every detector has found the attack. A score above its entry of `limits`, or else above 1, is an alarm. */
export function measureRun(
  experiment: Experiment,
  seed: number,
  limits: readonly number[] | undefined,
  costOf: StepCost,
): RunRecord {
  const run: RunRecord = {
    names: [],
    responses: [],
    healthy: 0,
    attacked: 0,
    target: null,
    cost: 0,
    diverged: false,
    single: true,
  };
  try {
    lastOf(
      runExperiment(experiment, seed).pipe(
        tap(frame => note(run, frame, limits, costOf)),
        takeWhile(() => run.responses.some(response => response.delay === null)),
      ),
    );
  } catch (error) {
    if (!(error instanceof ResiduaError)) throw error;
    // Wrecking the plant is an outcome of an attack. A healthy loop that diverges is a mistake.
    if (error.code === 'DIVERGED' && run.attacked > 0) run.diverged = true;
    else throw withPlace(`The run with seed ${seed} failed`, error);
  }
  return run;
}
