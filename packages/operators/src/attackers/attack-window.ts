import { badFrame, count, describe, ResiduaError, requireInteger } from '@residua/core';

/** When and where an attacker acts. Steps are the frames' `k`, or are counted from 0 where they have none. */
export interface AttackOptions {
  /** The first step of the attack. Default 0. */
  readonly from?: number;
  /** The first step after it. By default it never ends. */
  readonly to?: number;
  /** The places of the entries to alter, from 0. Default all. */
  readonly channels?: readonly number[];
}

/** One number for all attacked channels, or one for each, in the order of `channels`. */
export type PerChannel = number | readonly number[];

export const WINDOW_KEYS = ['from', 'to', 'channels'] as const;

export interface AttackWindow {
  readonly from: number;
  readonly to: number;
  readonly channels: readonly number[] | undefined;
}

function checkChannels(channels: readonly number[]): readonly number[] {
  if (!Array.isArray(channels) || channels.length === 0 || new Set(channels).size < channels.length) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `channels is ${describe(channels)}: list at least one place, such as [0], and none twice.`,
    );
  }
  return Array.from(channels, (channel, i) => requireInteger(`channels[${i}]`, channel));
}

export function checkWindow({ from = 0, to = Number.POSITIVE_INFINITY, channels }: AttackOptions): AttackWindow {
  requireInteger('from', from);
  if (to !== Number.POSITIVE_INFINITY) requireInteger('to', to, from + 1);
  return { from, to, channels: channels === undefined ? undefined : checkChannels(channels) };
}

/** The attacked places in a field of this length. */
export function attackedChannels({ channels }: AttackWindow, field: string, length: number): readonly number[] {
  const stray = channels?.find(channel => channel >= length);
  if (stray !== undefined) {
    throw badFrame(`channels has ${stray} but ${field} has ${count(length, 'entry', 'entries')}, counted from 0.`);
  }
  return channels ?? Array.from({ length }, (_, channel) => channel);
}

/** Checks a `PerChannel` option, and makes the function that gives it for each of so many channels. */
export function perChannel(
  name: string,
  value: PerChannel,
  { channels }: AttackOptions,
  check: (name: string, entry: unknown) => number,
): (attacked: number) => readonly number[] {
  if (!Array.isArray(value)) {
    const all = check(name, value);
    return attacked => new Array<number>(attacked).fill(all);
  }
  const each = Array.from(value, (entry, i) => check(`${name}[${i}]`, entry));
  const fitted = (attacked: number): readonly number[] => {
    if (each.length === attacked) return each;
    const has = count(each.length, 'entry', 'entries');
    throw new ResiduaError('SHAPE_MISMATCH', `${name} has ${has}: it needs ${attacked}, one per attacked channel.`);
  };
  if (Array.isArray(channels)) fitted(channels.length);
  return fitted;
}
