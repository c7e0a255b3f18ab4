import { chacha20 } from '@noble/ciphers/chacha';
import { hkdf } from '@noble/hashes/hkdf';
import { sha256 } from '@noble/hashes/sha2';
import { randomBytes } from '@noble/hashes/utils';
import { ResiduaError } from '@residua/core';
import type { Entropy } from './signal.js';

const BLOCK = 1024;

/** A private copy of a key. The message never shows what was given. */
export function checkKey(key: string | Uint8Array): Uint8Array {
  if (typeof key === 'string' && key.length > 0) return new TextEncoder().encode(key);
  if (ArrayBuffer.isView(key) && key.BYTES_PER_ELEMENT === 1 && key.length > 0) return Uint8Array.from(key);
  throw new ResiduaError('INVALID_OPTION', 'key must be a text or a Uint8Array, not empty: 32 random bytes are best.');
}

/**
 * ChaCha20's output under a key derived, by HKDF, from the user's key, a fresh salt and the time. Nothing is
 * stored, so that no restart can repeat it, even from a copy of an old checkpoint.
 */
export function keyStream(key: Uint8Array): Entropy {
  const derived = hkdf(sha256, key, randomBytes(32), `residua watermark ${Date.now()}`, 32);
  const nonce = new DataView(new ArrayBuffer(12));
  const bytes = new Uint8Array(BLOCK);
  const words = new DataView(bytes.buffer);
  let at = BLOCK;

  return {
    uniform() {
      if (at === BLOCK) {
        nonce.setBigUint64(0, nonce.getBigUint64(0) + 1n);
        chacha20(derived, new Uint8Array(nonce.buffer), bytes.fill(0), bytes);
        at = 0;
      }
      at += 4;
      return (words.getUint32(at - 4) + 0.5) * 2 ** -32;
    },
  };
}
