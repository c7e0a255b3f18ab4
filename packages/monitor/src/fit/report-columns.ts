import type { Survey } from '../columns/survey.js';
import type { ColumnReport } from '../model/monitor-model.js';
import type { MonitorParameters } from '../model/parameters.js';
import { CLIP } from '../watch/statistics.js';
import { Weighting } from '../watch/weighting.js';

/** The least standardised bias that brings a statistic's mean to its limit: in its first row, or once it has settled. */
function smallestBias({ spreads, limits, profiles }: MonitorParameters, weighting: Weighting, channel: number): number {
  const { residual, spike } = spreads[channel];
  const atOnce = Math.min(limits.spike * residual * spike, limits.energy) * weighting.alone[channel];
  if (profiles[channel].drift !== null) return atOnce;

  const { weighted, energy } = weighting.ofBias(channel);
  let least = Math.min(atOnce, limits.trend / Math.sqrt(energy));
  for (const [i, spread] of spreads.entries()) {
    const needed = limits.shift * spread.shift;
    if (needed < CLIP) least = Math.min(least, (needed * spread.residual) / Math.abs(weighted[i] * weighting.alone[i]));
  }
  return least > 0 ? least : atOnce;
}

export function reportColumns({ columns, channels }: Survey, parameters: MonitorParameters): ColumnReport[] {
  const weighting = new Weighting(parameters);
  const places = new Map(channels.map(({ name }, i) => [name, i]));
  return columns.map(({ name, role, reason }) => {
    const i = places.get(name);
    if (i === undefined) return { name, role, reason, explained: null, noise: null, smallestBias: null };
    const { scale } = parameters.profiles[i];
    const noise = weighting.alone[i] * parameters.spreads[i].residual;
    const explained = role === 'constant' ? null : Math.max(1 - noise * noise, 0);
    return {
      name,
      role,
      reason,
      explained,
      noise: scale * noise,
      smallestBias: scale * smallestBias(parameters, weighting, i),
    };
  });
}
