import type { OperatorFunction } from 'rxjs';
import type { Simulated, Truth } from '../frames/fields.js';
import { readVector } from '../frames/read-frame.js';

/** What moves a plant on by one step. A frame that has been through a controller is one. */
export interface Drive {
  /** Without one, the plant gets its resting input. */
  readonly command?: readonly number[] | undefined;
  readonly truth?: Pick<Truth, 'commandError'> | undefined;
}

/** An operator that answers each command with the next frame. */
export interface Plant<Frame = Simulated> extends OperatorFunction<Drive, Frame> {
  /** The time between frames, in ms. */
  readonly period: number;
}

/** The input that the controller believes it gave, checked. */
export function readCommand({ command }: Drive, resting: readonly number[]): readonly number[] {
  return command === undefined ? resting : readVector('command', command, resting.length, 'input');
}

/** The input that reaches the plant once an attacker has had a hand in it. */
export function appliedInput({ truth }: Drive, command: readonly number[]): readonly number[] {
  if (truth?.commandError === undefined) return command;
  const error = readVector('truth.commandError', truth.commandError, command.length, 'input');
  return command.map((entry, i) => entry + error[i]);
}
