import { Random } from '@residua/math';
import type { BlockContext, Stateful } from './stateful.js';

/**
 * RxJS gives an operator no way to ask about the graph around it. But subscribing is synchronous, so whoever
 * runs a graph opens a scope for that moment, and each block that starts in it gets its state from the scope.
 */
export interface Scope {
  readonly seed: number | undefined;
  claim<State>(block: Stateful<State>): State;
  /** Notes that some state lives outside the scope's reach, so that no checkpoint can be whole. */
  lose(what: string): void;
}

let current: Scope | undefined;

export function currentScope(): Scope | undefined {
  return current;
}

/** Makes `scope` current and returns the one that was, for the caller to put back. */
export function enterScope(scope: Scope | undefined): Scope | undefined {
  const previous = current;
  current = scope;
  return previous;
}

/** A context in which a name that is asked for twice still gives independent streams. */
export function blockContext(seed: number | undefined): BlockContext {
  let uses: Map<string, number> | undefined;
  return {
    seed,
    random(name, ownSeed) {
      if (ownSeed !== undefined) return new Random(ownSeed, name);
      uses ??= new Map();
      const use = uses.get(name) ?? 0;
      uses.set(name, use + 1);
      return new Random(seed ?? 0, use === 0 ? name : `${name}#${use}`);
    },
  };
}

/** The state for one subscription: fresh, or from the checkpoint that the graph is resuming. */
export function claimState<State>(block: Stateful<State>): State {
  return current ? current.claim(block) : block.init(blockContext(undefined));
}
