import { badFrame, type Commanded, describe, type Measured, readReadings, readVector, type Truth } from '@residua/core';

/** What an attacker needs of a frame. */
export interface Exposed extends Measured {
  readonly k?: number;
  readonly truth?: Truth;
}

/** What an attacker adds. It also replaces `y`, and keeps the honest readings in `truth.y`. */
export interface Attacked {
  readonly truth: Truth;
}

/** The frame's step, or else how many frames came before it. */
export function stepOf(frame: Exposed, counter: { seen: number }): number {
  const seen = counter.seen++;
  return typeof frame.k === 'number' ? frame.k : seen;
}

export function readingsOf(frame: Exposed): readonly number[] {
  if (typeof frame.y !== 'object' || typeof frame.y?.length !== 'number') {
    throw badFrame(`y is ${describe(frame.y)}: it must be a list of readings.`);
  }
  return readReadings(frame, frame.y.length);
}

/** The command as it is on its way to the plant, after any attacker before this one. */
export function commandOf({ command, truth }: Exposed & Partial<Commanded>): readonly number[] {
  if (!Array.isArray(command)) {
    throw badFrame(`command is ${describe(command)}: put an attack on the command after the controller.`);
  }
  return readVector('command', command, command.length, 'input').map((u, i) => u + (truth?.commandError?.[i] ?? 0));
}

export function untouched({ truth, y }: Exposed): Attacked {
  return { truth: truth ?? { attacked: false, y } };
}

/** The fields of a frame whose readings on `channels` become `values`. */
export function withReadings(
  frame: Exposed,
  channels: readonly number[],
  values: readonly number[],
): Attacked & Measured {
  const y = Array.from(frame.y);
  channels.forEach((channel, i) => {
    y[channel] = values[i];
  });
  const { truth } = untouched(frame);
  const targets = [...new Set([...(truth.targets ?? []), ...channels])].sort((a, b) => a - b);
  return { y, truth: { ...truth, attacked: true, targets } };
}

/** The truth of a frame whose command gains `error` on its way. The controller's own `command` stays as it was. */
export function withCommandError(truth: Truth, error: readonly number[]): Truth {
  return { ...truth, attacked: true, commandError: error.map((entry, i) => entry + (truth.commandError?.[i] ?? 0)) };
}
