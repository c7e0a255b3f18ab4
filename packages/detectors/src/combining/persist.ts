import { badFrame, checkOptions, describe, type FrameOperator, lift, requireInteger } from '@residua/core';
import type { Decision } from './vote.js';

/** The options of `persist`. */
export interface PersistOptions {
  /** How many of the latest judged frames must have alarmed. */
  readonly atLeast: number;
  /** How many frames it looks at, up to 1,000. By default `atLeast`, so that they must come in a row. */
  readonly window?: number;
}

const LONGEST_WINDOW = 1000;

/** Alarms only when alarms keep coming, so that a single spike passes. Frames that were not judged do not count. */
export function persist(options: PersistOptions): FrameOperator<Decision, Decision> {
  checkOptions('persist', options, ['atLeast', 'window']);
  const atLeast = requireInteger('atLeast', options.atLeast, 1, LONGEST_WINDOW);
  const window = requireInteger('window', options.window ?? atLeast, atLeast, LONGEST_WINDOW);

  return lift({
    name: 'persist',
    config: { window },
    init: () => ({ recent: [] as number[], falling: [] as number[], suspects: [] as readonly number[] }),
    step(state, { score, alarm, suspects }: Decision): Decision {
      if (score === null) return { score, alarm: false, suspects: [] };
      if (typeof score !== 'number' || Number.isNaN(score))
        throw badFrame(`score is ${describe(score)}: put a detector before it.`);
      const { recent, falling } = state;
      if (recent.push(score) > window) falling.splice(falling.indexOf(recent.shift() as number), 1);
      falling.splice(falling.findLastIndex(other => other > score) + 1, 0, score);
      if (alarm) state.suspects = suspects;

      const lasting = falling[atLeast - 1] ?? 0;
      return { score: lasting, alarm: lasting > 1, suspects: lasting > 1 ? state.suspects : [] };
    },
  });
}
