import {
  badFrame,
  checkOptions,
  describe,
  lift,
  ResiduaError,
  requireBoolean,
  requireInteger,
  requireOneOf,
} from '@residua/core';
import { type AttackOptions, attackedChannels, checkWindow, WINDOW_KEYS } from './attack-window.js';
import type { Attacker } from './attacker.js';
import { carefulSplice } from './careful-splice.js';
import { MOST_HELD } from './delay-attack.js';
import { type Attacked, type Exposed, readingsOf, stepOf, untouched, withReadings } from './tamper.js';

/** The options of `replayAttack`. */
export interface ReplayAttackOptions extends AttackOptions {
  /** The first step to record, and the first step after the record. */
  readonly record: readonly [number, number];
  readonly from: number;
  /** Play the record again when it ends. Default true; otherwise the attack ends with it. */
  readonly loop?: boolean;
  /**
   * `careful`, the default, starts each pass at the recorded sample that best continues the last two sent.
   * `plain` starts at the record's beginning, with a jump.
   */
  readonly splice?: 'careful' | 'plain';
  /** Replay `u` as well, as happens where it comes back from the plant beside the readings. Default false. */
  readonly inputs?: boolean;
}

function checkRecord(record: readonly [number, number], from: number): readonly [number, number] {
  if (!Array.isArray(record) || record.length !== 2) {
    throw new ResiduaError('INVALID_OPTION', `record is ${describe(record)}: give two steps, such as [300, 500].`);
  }
  const start = requireInteger('record[0]', record[0]);
  const end = requireInteger('record[1]', record[1], start + 1, start + MOST_HELD);
  if (end > from) {
    throw new ResiduaError('INVALID_OPTION', `The record window ends at ${end}, after the replay starts at ${from}.`);
  }
  return [start, end];
}

function inputOf({ u }: Exposed): readonly number[] {
  if (u === undefined) throw badFrame('the frame has no u to replay: leave out the option inputs.');
  return u;
}

/** Records the readings for a while, and later sends the record in their place. */
export function replayAttack(options: ReplayAttackOptions): Attacker {
  checkOptions('replayAttack', options, ['record', 'loop', 'splice', 'inputs', ...WINDOW_KEYS]);
  const [start, end] = checkRecord(options.record, requireInteger('from', options.from));
  const window = checkWindow(options);
  const loop = requireBoolean('loop', options.loop ?? true);
  const careful = requireOneOf('splice', options.splice ?? 'careful', ['careful', 'plain']) === 'careful';
  const inputs = requireBoolean('inputs', options.inputs ?? false);

  return lift({
    name: 'replayAttack',
    config: { window, start, end, inputs },
    init: () => ({ seen: 0, record: [] as number[][], recent: [] as number[][], next: -1 }),
    step(state, frame: Exposed): Attacked {
      const step = stepOf(frame, state);
      const y = readingsOf(frame);
      const channels = attackedChannels(window, 'y', y.length);
      const { record, recent } = state;
      if (step < window.from) {
        const values = channels.map(channel => y[channel]);
        if (step >= start && step < end) record.push(inputs ? [...values, ...inputOf(frame)] : values);
        state.recent = [...recent.slice(-1), values];
      }
      if (step < window.from || step >= window.to) return untouched(frame);
      if (record.length === 0) throw badFrame(`no frame came in the record window, steps ${start} to ${end}.`);
      if (state.next === record.length && !loop) return untouched(frame);

      if (state.next < 0 || state.next === record.length) {
        state.next = careful ? carefulSplice(record, recent, channels.length) : 0;
      }
      const row = record[state.next++];
      state.recent = [...recent.slice(-1), row];
      const replayed = withReadings(frame, channels, row);
      return inputs ? Object.assign(replayed, { u: row.slice(channels.length) }) : replayed;
    },
  });
}
