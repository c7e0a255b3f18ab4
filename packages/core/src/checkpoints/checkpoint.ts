import { describe, ResiduaError } from '@residua/math';
import type { BlockContext, Stateful } from '../blocks/stateful.js';
import { checkFormat, checkSchema } from '../models/check-schema.js';
import { validate } from './checkpoint.validator.js';
import { digest, fingerprint } from './fingerprint.js';
import { decode, encode, type Json } from './plain-data.js';

/** One block's share of a checkpoint. */
export interface SavedBlock {
  readonly name: string;
  /** A fingerprint of the block's settings. */
  readonly config: string;
  readonly state: Json;
  readonly checksum: string;
}

/** The state of every block in a graph, between two frames. It is plain JSON. */
export interface Checkpoint {
  readonly format: 'residua-checkpoint';
  readonly version: 1;
  /** In the order in which the blocks start: from the end of a pipeline to its beginning. */
  readonly blocks: readonly SavedBlock[];
}

/** A model can be large, and one graph may be saved for thousands of plants. */
const fingerprints: WeakMap<object, string> = /* @__PURE__ */ new WeakMap();

function identify(block: Stateful<unknown>): { name: string; config: string } {
  const config = fingerprints.get(block) ?? fingerprint(block.config);
  fingerprints.set(block, config);
  return { name: block.name ?? 'block', config };
}

/** Stores such as JSONB reorder keys, which is no damage. */
function checksum(state: Json): string {
  const sorted = (_key: string, value: Json): Json =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return digest(JSON.stringify(state, sorted));
}

/** Checks data from outside, such as a parsed file. */
export function readCheckpoint(data: unknown): Checkpoint {
  checkFormat(data, { format: 'residua-checkpoint', version: 1, what: 'checkpoint', code: 'INVALID_CHECKPOINT' });
  checkSchema(validate, data, { code: 'INVALID_CHECKPOINT', root: 'checkpoint' });
  return data as Checkpoint;
}

export function saveBlock<State>(block: Stateful<State>, state: State): SavedBlock {
  const { name, config } = identify(block);
  const saved = encode(block.save ? block.save(state) : state, `The state of ${name}`);
  return { name, config, state: saved, checksum: checksum(saved) };
}

export function restoreBlock<State>(
  block: Stateful<State>,
  saved: SavedBlock | undefined,
  context: BlockContext,
): State {
  const { name, config } = identify(block);
  if (saved?.name !== name) {
    const found = saved ? describe(saved.name) : 'nothing';
    throw new ResiduaError(
      'CHECKPOINT_MISMATCH',
      `The checkpoint is of another graph: it has ${found} where this has ${name}.`,
    );
  }
  if (saved.config !== config) {
    throw new ResiduaError(
      'CHECKPOINT_MISMATCH',
      `The checkpoint was made with another model or other settings for ${name}.`,
    );
  }
  const state = decode(saved.state);
  if (saved.checksum !== checksum(saved.state)) {
    throw new ResiduaError('INVALID_CHECKPOINT', `The checkpoint is damaged: the state of ${name} fails its checksum.`);
  }
  return block.restore ? block.restore(state, context) : (state as State);
}
