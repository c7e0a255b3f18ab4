import { requireFastCheck } from '../fast-check.js';

const WIDTH = 110;

function isPlainObject(value: unknown): value is object {
  const prototype = typeof value === 'object' && value !== null ? Object.getPrototypeOf(value) : undefined;
  return prototype === null || (prototype !== undefined && Object.getPrototypeOf(prototype) === null);
}

/** Source text for a value, on as few lines as fit. */
export function literal(value: unknown, indent = ''): string {
  const inner = `${indent}  `;
  const wrap = (open: string, parts: string[], close: string): string => {
    const line = `${open}${parts.join(', ')}${close}`;
    if (inner.length + line.length <= WIDTH && !line.includes('\n')) return line;
    return `${open.trim()}\n${parts.map(part => `${inner}${part},\n`).join('')}${indent}${close.trim()}`;
  };
  const name = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : `[${JSON.stringify(key)}]`);

  if (Array.isArray(value))
    return wrap(
      '[',
      Array.from(value, item => literal(item, inner)),
      ']',
    );
  if (!isPlainObject(value)) return requireFastCheck().stringify(value);
  return wrap(
    '{ ',
    Object.entries(value).map(([key, item]) => `${name(key)}: ${literal(item, inner)}`),
    ' }',
  );
}
