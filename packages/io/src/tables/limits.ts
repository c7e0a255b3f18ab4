/** Input past these is refused at once. Each lies well above real use. */
export const LIMITS = {
  columns: 10_000,
  /** Characters in a line, or in a quoted cell that spans lines. */
  lineLength: 1_000_000,
  /** Characters of a stream that are held while looking for what settles its date order. A file is read twice instead. */
  lookAhead: 32_000_000,
  /** What `readTable` holds in memory. */
  heldRows: 5_000_000,
  heldCells: 50_000_000,
  intervals: 100_000,
} as const;
