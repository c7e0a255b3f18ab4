/** What has arrived for one step. Its size does not depend on how many readings it has taken in. */
export interface GridStep {
  readonly index: number;
  readonly values: number[];
  readonly counts: number[];
  /** How far from the step's time each value was read. */
  readonly distances: number[];
  /** The latest item that fell into the step, whose other fields pass through. */
  carrier: object | null;
}

export function emptyStep(index: number, width: number): GridStep {
  const filled = (value: number): number[] => new Array<number>(width).fill(value);
  return { index, values: filled(0), counts: filled(0), distances: filled(Number.POSITIVE_INFINITY), carrier: null };
}

/** The step with this index among the open ones, which are kept in order. It is opened if need be. */
export function openStep(open: GridStep[], index: number, width: number): GridStep {
  let place = open.length;
  while (place > 0 && open[place - 1].index >= index) place--;
  if (open[place]?.index !== index) open.splice(place, 0, emptyStep(index, width));
  return open[place];
}

export function takeMean(step: GridStep, channel: number, value: number): void {
  const count = ++step.counts[channel];
  step.values[channel] += value / count - step.values[channel] / count;
}

export function takeNearest(step: GridStep, channel: number, value: number, distance: number): void {
  step.counts[channel]++;
  if (distance >= step.distances[channel]) return;
  step.values[channel] = value;
  step.distances[channel] = distance;
}
