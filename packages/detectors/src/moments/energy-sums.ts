import { addSample, type MomentSums } from '@residua/math';
import type { Whitener } from '../statistics/whitener.js';

/**
 * Adds the energy of the frame that `whitener` has read, if that frame was complete. Leaving readings out can only lower
 * the energy, so a limit learnt from complete frames holds for the others, but not the other way round.
 */
export function addEnergy(sums: MomentSums, { present, white, energy }: Whitener): boolean {
  const complete = present.length === white.length;
  if (complete) addSample(sums, energy);
  return complete;
}
