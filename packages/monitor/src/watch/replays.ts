// Real noise never repeats. Each channel's last eight changes are hashed as they roll by; every sixteenth hash is
// remembered in a small table, and meeting one again means that a recording is being played back.

const STRIDE = 16;

/** A replay is held to go on for this many changes after a match, since later entries overwrite some of the table. */
const HOLD = 40;

export interface ReplayState {
  /** For each channel: the hash that picks a slot, the hash that is stored, changes seen, and changes left to hold. */
  readonly rolling: Int32Array;
  readonly table: Int32Array;
}

const reading64: Float64Array = /* @__PURE__ */ new Float64Array(1);
const words: Int32Array = /* @__PURE__ */ (() => new Int32Array(reading64.buffer))();

function mix(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const b = Math.imul(a ^ (a >>> 15), 0x846ca68b);
  return b ^ (b >>> 16);
}

/** Room for about a thousand rows of each tested channel, up to 128 channels. */
export function replayState(channels: number, tested: number): ReplayState {
  const slots = tested === 0 ? 0 : Math.min(Math.max(64 * tested, 256), 8192);
  return { rolling: new Int32Array(4 * channels), table: new Int32Array(slots) };
}

/** Takes a reading that differs from the channel's last. */
export function noteChange({ rolling, table }: ReplayState, channel: number, reading: number): void {
  reading64[0] = reading;
  const word = mix(words[0] ^ mix(words[1] + channel));
  const at = 4 * channel;
  rolling[at] = (rolling[at] << 4) + word;
  rolling[at + 1] = (rolling[at + 1] << 4) + Math.imul(word ^ (word >>> 13), 0x9e3779b1);
  const slot = (mix(rolling[at]) >>> 1) % table.length;
  const mark = rolling[at + 1] | 1;
  if (table[slot] === mark) rolling[at + 3] = HOLD;
  else if (rolling[at + 3] > 0) rolling[at + 3]--;
  else if (++rolling[at + 2] % STRIDE === 0) table[slot] = mark;
}

export function isReplayed({ rolling }: ReplayState, channel: number): boolean {
  return rolling[4 * channel + 3] > 0;
}

/** Whether healthy readings already repeat, as a schedule or a test signal does. */
export function repeatsItself(column: Float64Array): boolean {
  const state = replayState(1, Number.POSITIVE_INFINITY);
  let last = Number.NaN;
  for (const reading of column) {
    if (reading === last || Number.isNaN(reading)) continue;
    last = reading;
    noteChange(state, 0, reading);
    if (isReplayed(state, 0)) return true;
  }
  return false;
}
