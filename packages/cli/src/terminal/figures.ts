/** A number to a few significant digits; a dash where there is none. */
export function figure(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '-';
  const rounded = Number(value.toPrecision(digits));
  return Number.isFinite(rounded) && Math.abs(rounded) < 1e9 ? String(rounded) : value.toExponential(digits - 1);
}

/** `179.6 to 180.4`: with digits enough to show how far apart the ends are. */
export function span(least: number, most: number): string {
  const hidden = Math.ceil(Math.log10(Math.min(Math.abs(least), Math.abs(most)) / (most - least)));
  const digits = 2 + (Number.isFinite(hidden) ? Math.min(12, Math.max(0, hidden - 1)) : 0);
  return `${figure(least, digits)} to ${figure(most, digits)}`;
}

/** A share as a percentage. Rounding never makes all of nearly all. */
export function percent(share: number | null): string {
  if (share === null) return '-';
  return share < 1 && share >= 0.9995 ? '>99.9%' : `${figure(100 * share)}%`;
}

/** `1 row`, `12,000 rows`. */
export function amount(value: number, one: string, many = `${one}s`): string {
  return `${String(value).replace(/\B(?=(\d{3})+$)/g, ',')} ${value === 1 ? one : many}`;
}

const UNITS = [
  [2 * 86_400_000, 86_400_000, 'days'],
  [3_600_000, 3_600_000, 'h'],
  [60_000, 60_000, 'min'],
  [1000, 1000, 's'],
] as const;

/** Milliseconds in the unit that suits them. */
export function duration(ms: number): string {
  const [, size, unit] = UNITS.find(([from]) => Math.abs(ms) >= from) ?? [0, 1, 'ms'];
  return `${figure(ms / size)} ${unit}`;
}
