import { describe, type ErrorCode, nearestName, ResiduaError } from '@residua/math';

/** The parts of an ajv error that a message needs. */
interface SchemaError {
  readonly instancePath: string;
  readonly keyword: string;
  readonly message?: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly parentSchema?: { readonly properties?: object };
}

function follow(root: string, data: unknown, pointer: string): { path: string; value: unknown } {
  let path = root;
  let value = data;
  for (const escaped of pointer.split('/').slice(1)) {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    path += Array.isArray(value) ? `[${key}]` : /^\w+$/.test(key) ? `.${key}` : `[${describe(key)}]`;
    value = (value as Record<string, unknown>)[key];
  }
  return { path, value };
}

function explain({ keyword, params, message, parentSchema }: SchemaError, path: string, value: unknown): string {
  if (keyword === 'required') return `${path} has no ${describe(params.missingProperty)}.`;
  if (keyword === 'additionalProperties') {
    const nearest = nearestName(String(params.additionalProperty), Object.keys(parentSchema?.properties ?? {}));
    const advice = nearest === undefined ? '' : ` The nearest is "${nearest}".`;
    return `${path} has the unknown key ${describe(params.additionalProperty)}.${advice}`;
  }
  if (keyword === 'const' || keyword === 'enum') {
    const allowed = (params.allowedValues as unknown[] | undefined) ?? [params.allowedValue];
    if (allowed.length <= 2) return `${path} is ${describe(value)}: it must be ${allowed.map(describe).join(' or ')}.`;
    const nearest = nearestName(String(value), allowed.map(String));
    return `${path} is ${describe(value)}, which is unknown. The nearest is "${nearest}".`;
  }
  const wanted = keyword === 'type' ? `must be of type ${[params.type].flat().join(' or ')}` : message;
  return `${path} is ${describe(value)}: it ${wanted}.`;
}

/** Runs a validator that ajv compiled, and turns its first complaint into one line that names the place. */
export function checkSchema(
  validate: (data: unknown) => boolean,
  data: unknown,
  { code, root }: { readonly code: ErrorCode; readonly root: string },
): void {
  if (validate(data)) return;
  const [error] = (validate as unknown as { errors: SchemaError[] }).errors;
  const { path, value } = follow(root, data, error.instancePath);
  throw new ResiduaError(code, explain(error, path, value));
}

/** A kind of stored data, and the newest version of it that this release knows. */
export interface StoredFormat {
  readonly format: string;
  readonly version: number;
  /** What a user calls it, such as `checkpoint`. */
  readonly what: string;
  readonly code: ErrorCode;
}

/** Tells data of another kind, and data from a newer release, apart from damage. */
export function checkFormat(data: unknown, { format, version, what, code }: StoredFormat): void {
  const stored = data as { format?: unknown; version?: unknown } | null | undefined;
  if (typeof data === 'string' || data instanceof Promise) {
    throw new ResiduaError(code, `This is not a residua ${what} but ${describe(data)}: give the object itself.`);
  }
  if (stored?.format !== format) {
    throw new ResiduaError(code, `This is not a residua ${what}: its "format" is ${describe(stored?.format)}.`);
  }
  if (typeof stored.version === 'number' && stored.version > version) {
    throw new ResiduaError(
      'NEWER_FORMAT',
      `This ${what} has format version ${stored.version}, and this release reads up to ${version}: upgrade residua.`,
    );
  }
}
