import { requireInteger } from '../checks/options.js';
import { bell, EDGES, LAYERS, TAIL_START } from './ziggurat.js';

/** MurmurHash3's finaliser: every input bit changes about half of the output bits. */
function avalanche(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Four well-mixed 32-bit words from a text. Not cryptographic. */
export function hashText(text: string): Int32Array {
  const words = Int32Array.of(0x243f6a88, 0x13198a2e, 0x299f31d0, 0x452821e6);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    for (let lane = 0; lane < 4; lane++) words[lane] = avalanche(words[lane] + code + words[(lane + 3) & 3]);
  }
  return words;
}

/**
 * A seeded stream of random numbers (xoshiro128++). One seed and name give the same values in every release,
 * and streams with different names are independent. It is for simulation, and must not guard a secret.
 */
export class Random {
  /** The generator's whole state, which a checkpoint saves. */
  readonly state: Int32Array;

  constructor(seed: number, name = '') {
    this.state = hashText(`${requireInteger('seed', seed, Number.MIN_SAFE_INTEGER)}/${name}`);
  }

  private word(): number {
    const { state } = this;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    const sum = (a + state[3]) | 0;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    return (((sum << 7) | (sum >>> 25)) + a) | 0;
  }

  /** Uniform between `low` and `high`; by default on (0, 1), without either end. */
  uniform(low = 0, high = 1): number {
    const unit = ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) * 2 ** -52;
    return low + (high - low) * unit;
  }

  /** A whole number from 0 to `size − 1`. */
  integer(size: number): number {
    return Math.floor(this.uniform() * size);
  }

  /** Gaussian, with mean 0 and variance 1. */
  gaussian(): number {
    // The low byte picks a layer and the other 24 bits a point in it, so that the two are independent.
    const word = this.word();
    const layer = word & (LAYERS - 1);
    const x = ((word >> 8) + 0.5) * 2 ** -23 * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.gaussianAtEdge(layer, x);
  }

  private gaussianAtEdge(layer: number, x: number): number {
    if (layer > 0) {
      return this.uniform(bell(EDGES[layer]), bell(EDGES[layer + 1])) < bell(x) ? x : this.gaussian();
    }
    for (;;) {
      const beyond = this.exponential() / TAIL_START;
      if (2 * this.exponential() > beyond * beyond) return Math.sign(x) * (TAIL_START + beyond);
    }
  }

  /** Exponential, with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Laplace, with mean 0 and variance 1. */
  laplace(): number {
    return (this.word() < 0 ? -Math.SQRT1_2 : Math.SQRT1_2) * this.exponential();
  }
}
