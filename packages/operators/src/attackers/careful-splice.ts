type Rows = readonly (readonly number[])[];

/** How far each channel moves in a step, squared. Dividing by it makes the match independent of units. */
function strides(record: Rows, channels: number): number[] {
  return Array.from({ length: channels }, (_, i) => {
    const moves = record.slice(1).map((row, at) => (row[i] - record[at][i]) ** 2);
    const known = moves.filter(move => !Number.isNaN(move));
    return known.reduce((sum, move) => sum + move, 0) / known.length || 1;
  });
}

/**
 * The place at which the record best continues the `recent` rows, judged on their first `channels` entries.
 * Only the record's first half is searched, so that a replay lasts and a loop cannot shrink to a few samples.
 */
export function carefulSplice(record: Rows, recent: Rows, channels: number): number {
  const scales = strides(record, channels);
  let best = { start: 0, distance: Number.POSITIVE_INFINITY };
  for (let start = recent.length; start <= record.length / 2; start++) {
    let distance = 0;
    recent.forEach((row, at) => {
      const recorded = record[start - recent.length + at];
      for (let i = 0; i < channels; i++) {
        // A gap in the record makes the distance NaN, which never wins.
        if (!Number.isNaN(row[i])) distance += (row[i] - recorded[i]) ** 2 / scales[i];
      }
    });
    if (distance < best.distance) best = { start, distance };
  }
  return best.start;
}
