import type { MonitorModel } from '../model/monitor-model.js';
import { blame } from './blame.js';
import type { Direction } from './findings.js';
import type { Watcher } from './watcher.js';
import type { RunState } from './watcher-state.js';

/** Why a channel is suspected. */
export interface SuspectExplanation {
  /** Its place in `model.channels`. */
  readonly channel: number;
  readonly name: string;
  readonly reading: number;
  /** What it should have read, given the other channels now and the rows before. */
  readonly expected: number;
  readonly direction: Direction;
}

/** Names the suspects of the row that `watcher` has just alarmed on. A held alarm keeps the suspects that it had. */
export function explain(
  { channels, parameters }: MonitorModel,
  watcher: Watcher,
  run: RunState,
  { y, expected }: { readonly y: readonly number[]; readonly expected: readonly number[] },
): SuspectExplanation[] {
  const { predicted, held, residual, weighting, findings } = watcher;
  const evidence = predicted ? { z: residual.z, recent: run.recent, averages: run.averages, weighting } : undefined;
  const { suspects, errors } = blame(parameters, findings.alarming, evidence);
  if (!held) run.suspects = suspects;

  return run.suspects
    .filter(channel => !Number.isNaN(y[channel]))
    .map(channel => {
      const { centre, scale } = parameters.profiles[channel];
      const reading = y[channel];
      const own = findings.alarming.filter(finding => finding.channel === channel);
      const ruled = own.find(finding => !Number.isNaN(finding.expected));
      const reconstructed = Number.isNaN(errors[channel]) ? expected[channel] : reading - scale * errors[channel];
      const value = ruled ? centre + scale * ruled.expected : reconstructed;
      const direction = own.find(finding => finding.direction)?.direction ?? (reading > value ? 'high' : 'low');
      return { channel, name: channels[channel], reading, expected: value, direction };
    });
}
