import { checkOptions, requireFinite, requireNonNegative } from '../checks/options.js';
import { dot } from '../kernels/flat-matrix.js';
import { toVector } from '../matrices/to-matrix.js';
import { absoluteSum, alongDirection, type Generators } from './generators.js';
import { SET_ROUNDING } from './rounding.js';

/** The points with `|normalᵀx − value| ≤ halfWidth`: what one reading with bounded noise allows. */
export interface Strip {
  readonly normal: readonly number[];
  readonly value: number;
  readonly halfWidth: number;
}

interface Parts {
  readonly center: readonly number[];
  readonly generators: Generators;
}

/**
 * For any `λ`, `⟨c + λ(value − normalᵀc), [(I − λ normalᵀ) H, λ halfWidth]⟩` holds the intersection. This takes the `λ`
 * of least radius, after trimming the strip to the part that meets the set. `O(n m)`.
 */
export function intersectStrip(set: Parts, strip: Strip): Parts | undefined {
  checkOptions('strip', strip, ['normal', 'value', 'halfWidth']);
  const { center, generators: H } = set;
  const normal = toVector('normal', strip.normal, center.length, 'one per dimension');
  const offset = requireFinite('value', strip.value) - dot(normal, center);
  const halfWidth = requireNonNegative('halfWidth', strip.halfWidth);

  const along = alongDirection(H, normal);
  const reach = absoluteSum(along);
  const margin = SET_ROUNDING * absoluteSum(normal.map((d, i) => d * (Math.abs(center[i]) + absoluteSum(H[i]))));
  const low = Math.max(-reach, offset - halfWidth - margin);
  const high = Math.min(reach, offset + halfWidth + margin);
  if (low > high) return undefined;
  if (high - low >= 2 * reach) return set;

  // In units of the reach, so that squares neither overflow nor vanish.
  const unit = along.map(entry => entry / reach);
  const [middle, half] = [(low + high) / 2 / reach, (high - low) / 2 / reach];
  const gains = H.map(row => dot(row, unit) / (dot(unit, unit) + half * half));
  return {
    center: center.map((entry, i) => entry + gains[i] * middle),
    generators: H.map((row, i) => row.map((entry, j) => entry - gains[i] * unit[j]).concat(gains[i] * half)),
  };
}
