import type { Draft } from '../blocks/in-place.js';
import type { Judged, Verdict } from './fields.js';
import { badFrame } from './read-frame.js';

const NOBODY: readonly number[] = Object.freeze([]);

/** The suspects of several verdicts as one list: the strongest alarm's first, and nobody twice. */
export function mergeSuspects(verdicts: readonly Verdict[]): readonly number[] {
  const alarming = verdicts.filter(verdict => verdict.alarm).sort((a, b) => (b.score ?? 0) - (a.score ?? 0));
  return [...new Set(alarming.flatMap(verdict => verdict.suspects))];
}

/**
 * The fields that a detector adds to `frame`: its own verdict, joined with those of the detectors before it.
 * `score` is the statistic over its limit, or null where nothing could be judged. `suspects` count only on an alarm.
 */
export function judge(frame: object, detector: string, score: number | null, suspects = NOBODY): Judged {
  if (Number.isNaN(score)) throw badFrame('the score is NaN, which must not pass for "no alarm".');
  // JSON would write Infinity as null, which means "not judged".
  const own = score === Number.POSITIVE_INFINITY ? Number.MAX_VALUE : score;
  const alarm = own !== null && own > 1;
  const verdict: Verdict = { detector, score: own, alarm, suspects: alarm ? suspects : NOBODY };

  const earlier = frame as Partial<Judged>;
  if (earlier.verdicts === undefined) return { score: own, alarm, suspects: verdict.suspects, verdicts: [verdict] };
  const verdicts = [...earlier.verdicts, verdict];
  const before = earlier.score ?? null;
  return {
    score: own === null || (before !== null && before > own) ? before : own,
    alarm: alarm || earlier.alarm === true,
    suspects: earlier.alarm ? mergeSuspects(verdicts) : verdict.suspects,
    verdicts,
  };
}

/** Puts what `judge` returned onto a frame that is being written in place. */
export function writeVerdict(frame: Draft<object, Judged>, { score, alarm, suspects, verdicts }: Judged): void {
  frame.score = score;
  frame.alarm = alarm;
  frame.suspects = suspects;
  frame.verdicts = verdicts;
}
