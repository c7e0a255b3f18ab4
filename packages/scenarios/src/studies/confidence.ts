import { chiSquareFloor, chiSquareThreshold, findRoot } from '@residua/math';

/** A measured value with its 95% confidence bounds. A bound is null where the runs give none. */
export interface ConfidenceInterval {
  readonly value: number | null;
  readonly low: number | null;
  readonly high: number | null;
}

const Z = 1.959963984540054;
const UNKNOWN: ConfidenceInterval = { value: null, low: null, high: null };

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** `P(|T| < √degrees · tan θ)` for Student's law, by its finite series. */
function studentWithin(theta: number, degrees: number): number {
  const odd = degrees % 2;
  let [term, total] = [odd ? Math.cos(theta) : 1, 0];
  for (let j = odd; j < degrees - 1; j += 2)
    [term, total] = [(term * Math.cos(theta) ** 2 * (j + 1)) / (j + 2), total + term];
  return odd ? (2 / Math.PI) * (theta + Math.sin(theta) * total) : Math.sin(theta) * total;
}

function studentFactor(degrees: number): number {
  const capped = Math.min(degrees, 2000);
  return Math.sqrt(capped) * Math.tan(findRoot(theta => 0.95 - studentWithin(theta, capped), 0, Math.PI / 2, 1e-12));
}

/** Wilson's interval. */
export function proportion(hits: number, trials: number): ConfidenceInterval {
  if (trials === 0) return UNKNOWN;
  const centre = (hits + (Z * Z) / 2) / (trials + Z * Z);
  const reach = (Z * Math.sqrt((hits * (trials - hits)) / trials + (Z * Z) / 4)) / (trials + Z * Z);
  return { value: hits / trials, low: hits === 0 ? 0 : centre - reach, high: hits === trials ? 1 : centre + reach };
}

/** Student's interval, for values that are never negative. */
export function average(values: readonly number[]): ConfidenceInterval {
  if (values.length < 2) return { ...UNKNOWN, value: values[0] ?? null };
  const value = sum(values) / values.length;
  const variance = sum(values.map(other => (other - value) ** 2)) / (values.length - 1);
  const reach = studentFactor(values.length - 1) * Math.sqrt(variance / values.length);
  return { value, low: Math.max(0, value - reach), high: value + reach };
}

/** A share of frames. Alarms come in runs, so the frames count only for as much as the spread between runs allows. */
export function pooledRate(hits: readonly number[], frames: readonly number[]): ConfidenceInterval {
  const [allHits, allFrames, runs] = [sum(hits), sum(frames), hits.length];
  if (allFrames === 0) return UNKNOWN;
  const value = allHits / allFrames;
  const spread = sum(hits.map((some, i) => (some - value * frames[i]) ** 2));
  const widening =
    runs > 1 && spread > 0
      ? ((spread * runs) / (runs - 1) / (allHits * (1 - value))) * (studentFactor(runs - 1) / Z) ** 2
      : 1;
  const worth = 1 / Math.max(1, widening);
  return { ...proportion(allHits * worth, allFrames * worth), value };
}

/** The mean wait for an event, from `events` seen in `frames` of waiting. Runs that saw none add their frames. */
export function waitingTime(events: number, frames: number): ConfidenceInterval {
  if (frames === 0) return UNKNOWN;
  const low = (2 * frames) / chiSquareThreshold(2 * events + 2, 0.025);
  return events === 0
    ? { ...UNKNOWN, low }
    : { value: frames / events, low, high: (2 * frames) / chiSquareFloor(2 * events, 0.025) };
}
