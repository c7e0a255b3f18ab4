import { checkOptions, describe, nearestName, ResiduaError, requireFunction, withPlace } from '@residua/core';
import { MOST, requireAtMost } from '../format/limits.js';
import type { ScenarioPart } from '../format/scenario.js';
import { builtInParts } from '../parts/index.js';
import type { BuiltPart, PartContext, PartDefinition, PartPlant, ScenarioParts } from '../parts/part.js';

/** Runs `action`, and puts `path` before the message of what it throws. */
export function at<Value>(path: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (error instanceof ResiduaError && error.message.startsWith('scenario.')) throw error;
    throw withPlace(path, error);
  }
}

/** The built-in parts and a user's own, by kind and type. */
export class Catalogue {
  private readonly known: Required<ScenarioParts> = builtInParts();
  private built = 0;

  constructor(own: ScenarioParts = {}) {
    checkOptions('parts', own, Object.keys(this.known) as (keyof ScenarioParts)[]);
    for (const [kind, definitions] of Object.entries(own) as [keyof ScenarioParts, object | undefined][]) {
      for (const [type, definition] of Object.entries(definitions ?? {})) {
        requireFunction(`parts.${kind}.${type}.build`, definition?.build);
        if (Object.hasOwn(this.known[kind], type)) {
          throw new ResiduaError(
            'INVALID_OPTION',
            `parts.${kind}.${type} has the name of a built-in part: choose another.`,
          );
        }
      }
      Object.assign(this.known[kind], definitions);
    }
  }

  plant(part: ScenarioPart): PartPlant {
    return this.build('plants', part, 'scenario.plant', undefined as never) as PartPlant;
  }

  operator(
    kind: Exclude<keyof ScenarioParts, 'plants'>,
    part: ScenarioPart,
    path: string,
    context: PartContext,
  ): BuiltPart {
    const result = this.build(kind, part, path, context);
    const built = (typeof result === 'function' ? { operator: result } : result) as BuiltPart;
    at(path, () => requireFunction('What it builds', built?.operator));
    return built;
  }

  private build(
    kind: keyof ScenarioParts,
    { type, ...options }: ScenarioPart,
    path: string,
    context: PartContext,
  ): unknown {
    requireAtMost('The number of parts', ++this.built, MOST.parts);
    if (!Object.hasOwn(this.known[kind], type)) {
      const nearest = nearestName(type, Object.keys(this.known[kind]));
      throw new ResiduaError(
        'INVALID_SCENARIO',
        `${path}.type is ${describe(type)}, which is unknown. The nearest is "${nearest}".`,
      );
    }
    const definition = this.known[kind][type] as PartDefinition;
    return at(path, () => {
      if (definition.options) checkOptions(type, options, Object.keys(definition.options));
      const absent = definition.required?.find(key => options[key] === undefined);
      if (absent !== undefined) throw new ResiduaError('INVALID_SCENARIO', `it has no "${absent}".`);
      return definition.build(options, context);
    });
  }
}
