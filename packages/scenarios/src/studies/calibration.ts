import { ResiduaError } from '@residua/core';
import { tap } from 'rxjs';
import { lastOf } from '../parts/last-of.js';
import { type Experiment, runExperiment, type StudiedFrame } from './experiment.js';
import { verdictAt } from './verdict-names.js';

/** A limit rests on about this many healthy alarms, which fixes the rate to 5% if they are independent. */
const ALARMS = 400;

/** How many healthy runs a rate needs. */
export function calibrationRuns(falseAlarmRate: number, steps: number): number {
  return Math.ceil(ALARMS / falseAlarmRate / steps);
}

/** How many of their frames may alarm. */
export function allowedAlarms(falseAlarmRate: number, steps: number): number {
  return Math.round(falseAlarmRate * steps * calibrationRuns(falseAlarmRate, steps));
}

export function highest(scores: number[], keep: number): number[] {
  return scores.sort((a, b) => b - a).slice(0, keep);
}

/** The `keep` highest scores of each detector over some healthy runs, in flat memory. */
export function highestScores(experiment: Experiment, seeds: readonly number[], keep: number): number[][] {
  const kept: number[][] = [];
  const floors: number[] = [];
  function note(frame: StudiedFrame): void {
    if (frame.truth.attacked)
      throw new ResiduaError(
        'INVALID_OPTION',
        'An equal false-alarm rate needs runs with no attack, but one had an attack.',
      );
    for (let i = 0; i <= (frame.verdicts?.length ?? 0); i++) {
      const score = verdictAt(frame, i).score ?? Number.NEGATIVE_INFINITY;
      kept[i] ??= [];
      if (score <= (floors[i] ?? Number.NEGATIVE_INFINITY) || kept[i].push(score) < 2 * keep) continue;
      kept[i] = highest(kept[i], keep);
      floors[i] = kept[i][keep - 1];
    }
  }
  for (const seed of seeds) lastOf(runExperiment(experiment, seed).pipe(tap(note)));
  return kept.map(scores => highest(scores, keep));
}
