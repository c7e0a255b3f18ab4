import { hashText } from '@residua/math';

/** A short name for a JSON text. It catches accidents, not forgery. */
export function digest(text: string): string {
  return Array.from(hashText(text).slice(0, 2), word => (word >>> 0).toString(16).padStart(8, '0')).join('');
}

// Ten digits, so that a gain designed again on another machine or release still counts as the same gain.
function canonical(_key: string, value: unknown): unknown {
  if (typeof value === 'number') return value.toPrecision(10);
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A short name for a block's settings, whatever the order of their keys. */
export function fingerprint(config: unknown): string {
  return digest(JSON.stringify(config ?? null, canonical));
}
