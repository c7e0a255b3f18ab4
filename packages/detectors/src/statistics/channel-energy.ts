import { badFrame, count, type Residual } from '@residua/core';
import { zeros } from '@residua/math';

/** Far above any limit, and still safe to square and add up. */
export const HUGE = 1e100;

/** `r² / S` for one channel that is present: 1 on average when it is healthy. */
export function channelEnergy({ residual, residualCovariance }: Residual, channel: number): number {
  return Math.min(HUGE, residual[channel] ** 2 / (residualCovariance[channel][channel] || Number.MIN_VALUE));
}

/** A state with `size` entries for each channel. It is empty until the first frame tells how many there are. */
export function perChannel(state: number[], { residual }: Residual, size = 1): number[] {
  if (state.length === residual.length * size) return state;
  if (state.length === 0) return zeros(residual.length * size);
  throw badFrame(
    `residual has ${count(residual.length, 'entry', 'entries')}, but earlier frames had ${state.length / size}.`,
  );
}
