import { ResiduaError } from '../residua-error.js';

/** Beyond this, double precision cannot tell one more moment from rounding. */
export const MOST_MOMENTS = 16;

const FEW = 10;

/** The moments of a statistic, as estimated from samples. It is plain data. */
export interface MomentEstimate {
  /** The number of samples. */
  readonly count: number;
  /** The means of `q, q², …`. */
  readonly moments: number[];
  /** The ten largest samples, largest first. */
  readonly largest: number[];
  /** Says so when those carry most of the top moment, which more data would then probably raise. */
  readonly warning: string | null;
}

/** Running sums of powers. No term is negative, so nothing cancels; `lost` keeps what Kahan's summation recovers. */
export interface MomentSums {
  count: number;
  readonly sums: Float64Array;
  readonly lost: Float64Array;
  readonly largest: number[];
}

export function emptySums(order: number): MomentSums {
  return { count: 0, sums: new Float64Array(order), lost: new Float64Array(order), largest: [] };
}

function addTerm({ sums, lost }: MomentSums, i: number, term: number): void {
  const whole = term + lost[i];
  const sum = sums[i] + whole;
  lost[i] = whole - (sum - sums[i]);
  sums[i] = sum;
}

function keepIfLarge(largest: number[], sample: number): void {
  if (largest.length === FEW && sample <= largest[FEW - 1]) return;
  largest.push(sample);
  largest.sort((a, b) => b - a).splice(FEW);
}

export function addSample(state: MomentSums, sample: number): void {
  state.count++;
  for (let i = 0, power = sample; i < state.sums.length; i++, power *= sample) addTerm(state, i, power);
  keepIfLarge(state.largest, sample);
}

export function addEstimate(state: MomentSums, { count, moments, largest }: Omit<MomentEstimate, 'warning'>): void {
  state.count += count;
  for (const [i, moment] of moments.entries()) addTerm(state, i, count * moment);
  for (const sample of largest) keepIfLarge(state.largest, sample);
}

export function estimateFrom({ count, sums, largest }: MomentSums): MomentEstimate {
  const order = sums.length;
  if (count === 0) throw new ResiduaError('TOO_FEW_ROWS', 'There are no samples to take moments from.');
  if (!sums.every(Number.isFinite)) {
    throw new ResiduaError('DIVERGED', `Moment ${order} overflowed: the largest sample is ${largest[0]}.`);
  }
  const share = largest.reduce((sum, sample) => sum + sample ** order, 0) / sums[order - 1];
  const warning =
    `The ${largest.length} largest of ${count} samples carry ${Math.round(100 * share)}% of moment ${order}, ` +
    'so it is poorly known: use more samples, fewer moments, or a confidence.';
  return {
    count,
    moments: Array.from(sums, sum => sum / count),
    largest: [...largest],
    warning: share > 0.5 ? warning : null,
  };
}
