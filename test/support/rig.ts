import { Random } from '@residua/math';

export const RIG_COLUMNS = ['flow', 'pressure', 'current', 'level', 'voltage'];

/** A healthy pump rig: two slow hidden states behind four sensors, and a fifth sensor that is only noise. */
export function rigRows(seed: number, length: number): number[][] {
  const random = new Random(seed, 'rig');
  let [load, head] = [0, 0];
  return Array.from({ length }, () => {
    load = 0.8 * load + 0.6 * random.gaussian();
    head = 0.9 * head + 0.2 * load + 0.3 * random.gaussian();
    const exact = [30 + 2 * load, 4 + 0.3 * head - 0.1 * load, 12 + load + 0.5 * head, 80 + 3 * head, 230];
    return exact.map((value, i) => value + [0.2, 0.03, 0.1, 0.3, 1.5][i] * random.gaussian());
  });
}

/** The rows as frames, with `change` applied to one channel from row `from` on. */
export function tampered(
  rows: number[][],
  channel: number,
  from: number,
  change: (reading: number, row: number) => number,
): { y: number[] }[] {
  return rows.map((row, i) => ({ y: i < from ? row : row.with(channel, change(row[channel], i)) }));
}

export function framesOf(rows: number[][]): { y: number[] }[] {
  return rows.map(y => ({ y }));
}

export function alarmShare(frames: readonly { alarm: boolean }[]): number {
  return frames.filter(({ alarm }) => alarm).length / frames.length;
}
