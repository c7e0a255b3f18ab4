import type { CheckedModel } from '../model/monitor-model.js';
import type { ChannelProfile } from '../model/parameters.js';
import { blame, MOST_SUSPECTS } from './blame.js';
import type { Direction } from './findings.js';
import { plausible } from './plausible.js';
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

/** Back in the channel's units. An end of the range comes back exactly, so that a 0 does not print as 1e-15. */
function inUnits({ centre, scale, lowest, highest }: ChannelProfile, standardised: number): number {
  const value = centre + scale * standardised;
  return [0, lowest, highest].find(end => Math.abs(value - end) < 1e-9 * scale) ?? value;
}

/** Names the suspects of the row that `watcher` has just alarmed on. A held alarm keeps the suspects that it had. */
export function explain(
  { channels, parameters }: CheckedModel,
  watcher: Watcher,
  run: RunState,
  { y, expected }: { readonly y: readonly number[]; readonly expected: readonly number[] },
): SuspectExplanation[] {
  const { predicted, held, x, residual, weighting, findings, wild } = watcher;
  const evidence = predicted ? { x, z: residual.z, weighting } : undefined;
  const { suspects, honest } = blame(parameters, run, findings.alarming, evidence);
  const wildest = [...wild.found].sort((a, b) => b.distance - a.distance).map(({ channel }) => channel);
  // A wild reading is the whole cause, unless the rest of the row would alarm without it.
  const rest = wildest.length === 0 || findings.score > 1 ? suspects : [];
  if (!held) run.suspects = [...new Set([...wildest, ...rest])].slice(0, MOST_SUSPECTS);

  const explained = run.suspects
    .filter(channel => !Number.isNaN(y[channel]))
    .map((channel): SuspectExplanation => {
      const profile = parameters.profiles[channel];
      const { centre, scale } = profile;
      const reading = y[channel];
      const own = findings.alarming.filter(finding => finding.channel === channel);
      const ruled = own.find(finding => !Number.isNaN(finding.expected))?.expected;
      const reconstructed = Number.isNaN(honest[channel]) ? (expected[channel] - centre) / scale : honest[channel];
      const value = inUnits(profile, plausible(profile, run.jumps.level[channel], ruled ?? reconstructed));
      const direction = own.find(finding => finding.direction)?.direction ?? (reading > value ? 'high' : 'low');
      return { channel, name: channels[channel], reading, expected: value, direction };
    });
  // A channel that already reads the nearest plausible value explains nothing.
  const telling = explained.filter(
    each => each.reading !== each.expected || findings.alarming.some(({ channel }) => channel === each.channel),
  );
  return telling.length > 0 ? telling : explained;
}
