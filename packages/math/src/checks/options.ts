import { ResiduaError } from '../residua-error.js';
import { describe } from './describe.js';
import { nearestName } from './nearest-name.js';

function refuse(name: string, value: unknown, wanted: string): never {
  throw new ResiduaError('INVALID_OPTION', `${name} is ${describe(value)}: it must be ${wanted}.`);
}

/** Refuses anything but an object of known keys, so that a misspelt option is never ignored. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): Options {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    refuse(`The options argument of ${owner}`, options, `an object such as { ${known.join(', ')} }`);
  }
  if ('subscribe' in options && 'pipe' in options) {
    throw new ResiduaError('INVALID_OPTION', `${owner} was given a stream: call it first, as in pipe(${owner}(…)).`);
  }
  const stray = Object.keys(options).find(key => !(known as readonly string[]).includes(key));
  if (stray !== undefined) {
    const advice = known.length > 0 ? ` The nearest is "${nearestName(stray, known)}".` : '';
    throw new ResiduaError('INVALID_OPTION', `${owner} has no option ${describe(stray)}.${advice}`);
  }
  return options;
}

export function requireFinite(name: string, value: unknown): number {
  return Number.isFinite(value) ? (value as number) : refuse(name, value, 'a finite number');
}

export function requirePositive(name: string, value: unknown): number {
  return Number.isFinite(value) && (value as number) > 0 ? (value as number) : refuse(name, value, 'a number above 0');
}

export function requireNonNegative(name: string, value: unknown): number {
  return Number.isFinite(value) && (value as number) >= 0 ? (value as number) : refuse(name, value, '0 or more');
}

/** A number strictly between 0 and 1. */
export function requireProbability(name: string, value: unknown): number {
  return typeof value === 'number' && value > 0 && value < 1 ? value : refuse(name, value, 'above 0 and below 1');
}

/** A number from `least` to `most`, both included. */
export function requireBetween(name: string, value: unknown, least: number, most: number): number {
  return typeof value === 'number' && value >= least && value <= most
    ? value
    : refuse(name, value, `from ${least} to ${most}`);
}

export function requireInteger(name: string, value: unknown, least = 0, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  const range = most === Number.MAX_SAFE_INTEGER ? `, at least ${least}` : ` from ${least} to ${most}`;
  return refuse(name, value, `a whole number${range}`);
}

export function requireBoolean(name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : refuse(name, value, 'true or false');
}

export function requireOneOf<const Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  return refuse(name, value, `one of ${choices.map(choice => `"${choice}"`).join(', ')}`);
}

export function requireFunction<Callback>(name: string, value: Callback): NonNullable<Callback> {
  return typeof value === 'function' ? value : refuse(name, value, 'a function');
}
