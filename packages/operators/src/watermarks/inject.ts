import { type Commanded, readVector } from '@residua/core';
import { checkLimits, type InputLimits } from '../controllers/input-limits.js';

/** What a watermark adds. */
export interface Watermarked extends Commanded {
  /** The part of `command` that is watermark. */
  readonly watermark: number[];
}

/** Makes the function that adds a signal to a frame's command. What the limits cut off is not counted as sent. */
export function injector(
  inputs: number,
  limits: InputLimits | undefined,
): (frame: Commanded, signal: number[]) => Watermarked {
  const clamp = limits === undefined ? undefined : checkLimits(limits, inputs);
  return (frame, signal) => {
    const plain = readVector('command', frame.command, inputs, 'input');
    const command = plain.map((entry, i) => entry + signal[i]);
    if (!clamp) return { command, watermark: signal };
    clamp(command);
    return { command, watermark: clamp(plain.slice()).map((entry, i) => command[i] - entry) };
  };
}
