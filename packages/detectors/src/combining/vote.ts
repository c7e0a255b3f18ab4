import {
  badFrame,
  checkOptions,
  count,
  describe,
  type FrameOperator,
  type Judged,
  lift,
  mergeSuspects,
  requireInteger,
  requireOneOf,
} from '@residua/core';

/** The options of `vote`. */
export interface VoteOptions {
  /** How many of the detectors before it must alarm. */
  readonly atLeast: number | 'majority' | 'all';
}

/** What `vote` and `persist` rewrite. Each detector's own verdict stays in `verdicts`. */
export type Decision = Pick<Judged, 'score' | 'alarm' | 'suspects'>;

/** Alarms only when enough detectors agree. The score becomes that of the weakest vote that is needed. */
export function vote(options: VoteOptions): FrameOperator<Pick<Judged, 'verdicts'>, Decision> {
  const { atLeast } = checkOptions('vote', options, ['atLeast']);
  if (typeof atLeast === 'string') requireOneOf('atLeast', atLeast, ['majority', 'all']);
  else requireInteger('atLeast', atLeast, 1);

  return lift({
    name: 'vote',
    init: () => null,
    step(_state, { verdicts }: Pick<Judged, 'verdicts'>): Decision {
      if (!Array.isArray(verdicts)) throw badFrame(`verdicts is ${describe(verdicts)}: put detectors before the vote.`);
      const needed =
        atLeast === 'all' ? verdicts.length : atLeast === 'majority' ? (verdicts.length >> 1) + 1 : atLeast;
      if (needed > verdicts.length)
        throw badFrame(`it needs ${needed} votes, but has only ${count(verdicts.length, 'detector')}.`);

      const scores: number[] = verdicts.map(verdict => verdict.score).filter(score => score !== null);
      const score = scores.sort((a, b) => b - a)[needed - 1] ?? null;
      const alarm = score !== null && score > 1;
      return { score, alarm, suspects: alarm ? mergeSuspects(verdicts) : [] };
    },
  });
}
