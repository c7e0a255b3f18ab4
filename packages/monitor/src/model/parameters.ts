/** What is known of one channel by itself. */
export interface ChannelProfile {
  /** Readings are standardised as `(y − centre) / scale`. */
  readonly centre: number;
  readonly scale: number;
  readonly lowest: number;
  readonly highest: number;
  /** The decimal step that its healthy readings were rounded to; 0 for none. */
  readonly resolution: number;
  /** The usual size of a change from one row to the next, standardised. */
  readonly step: number;
  /** How far it drifts in a row, and the most that it swung from its baseline, standardised; null if it is steady. */
  readonly drift: { readonly rate: number; readonly swing: number } | null;
  /** How many repeats of one value mean that it is frozen; null where repeats mean nothing. */
  readonly frozenAfter: number | null;
  /** Whether it may rest at its lowest or highest value, like the flow of an idle pump. */
  readonly rests: boolean;
  /** Whether its noise never repeats itself, so that a repeat is a replay. */
  readonly unrepeatable: boolean;
}

/** The healthy size of each of a channel's own statistics. */
export interface ChannelSpreads {
  /** Of its residual given the other channels', over what the covariance implies. */
  readonly residual: number;
  /** Of that residual's tail, over a Gaussian's. */
  readonly spike: number;
  readonly shift: number;
  readonly noise: number;
  /** The running variance below which it is too quiet; 0 for never. */
  readonly quiet: number;
}

/** A bound that a channel keeps while a switch is in one of its two states. All values are standardised. */
export interface ModeBound {
  readonly switch: number;
  readonly state: 'low' | 'high';
  readonly channel: number;
  /** 1 for an upper bound, −1 for a lower. */
  readonly side: 1 | -1;
  readonly bound: number;
  /** The unit in which passing it is measured. */
  readonly margin: number;
}

/** The statistics whose limits are calibrated. */
export const STATISTICS = ['energy', 'spike', 'trend', 'shift', 'noise', 'mode'] as const;

export type Statistic = (typeof STATISTICS)[number];

export type Limits = Readonly<Record<Statistic, number>>;

/** The bent part of how a channel follows others in the same row: a sum of weighted products of their readings. */
export interface Curve {
  readonly channel: number;
  readonly terms: readonly { readonly factors: readonly number[]; readonly weight: number }[];
  /** Its standard deviation on the healthy rows. */
  readonly spread: number;
}

/** `x(k) = c + A₁ x(k−1) + … + A_lags x(k−lags) + curves + r`, on standardised readings. */
export interface Regression {
  readonly lags: number;
  /** `[c A₁ … A_lags]`, a row for each channel. */
  readonly coefficients: readonly (readonly number[])[];
  readonly curves?: readonly Curve[];
  /** Of `r`, out of sample. */
  readonly covariance: readonly (readonly number[])[];
}

export interface MonitorParameters extends Regression {
  readonly profiles: readonly ChannelProfile[];
  readonly spreads: readonly ChannelSpreads[];
  readonly modeBounds: readonly ModeBound[];
  readonly limits: Limits;
  /** The most energy that one row may feed to the trend. */
  readonly energyClip: number;
}
