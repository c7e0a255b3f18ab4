import type { Property } from 'residua/testing';
import { describe, test } from 'vitest';

/** Declares a test for each property of a suite, but for those that do not apply. */
export function testProperties<Suite extends Record<keyof Suite, Pick<Property, 'name' | 'assert'>>>(
  title: string,
  suite: Suite,
  except: readonly (keyof Suite)[] = [],
): void {
  describe(title, () => {
    for (const key of Object.keys(suite) as (keyof Suite)[]) {
      if (!except.includes(key)) test(suite[key].name, suite[key].assert);
    }
  });
}

/** Remembers a costly design for as long as the object that it is made from lives. */
export function designedOnce<From extends object, Design>(design: (from: From) => Design): (from: From) => Design {
  const designs = new WeakMap<From, Design>();
  return from => {
    if (!designs.has(from)) designs.set(from, design(from));
    return designs.get(from) as Design;
  };
}
