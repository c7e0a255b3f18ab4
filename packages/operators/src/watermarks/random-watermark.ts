import {
  type BlockContext,
  type Commanded,
  checkOptions,
  type FrameOperator,
  type Measured,
  ResiduaError,
  requireBoolean,
} from '@residua/core';
import { multiply, Random, zeros } from '@residua/math';
import type { InputLimits } from '../controllers/input-limits.js';
import { type Challenged, followWatermark, type LoggedWatermarkOptions } from './follow-watermark.js';
import { injector, type Watermarked } from './inject.js';
import { checkKey, keyStream } from './key-stream.js';
import { type Entropy, loudness, nextSignal, nextSuspicion } from './signal.js';
import { checkWatermark, type WatermarkDesign } from './watermark-design.js';

/** The options of `shapedWatermark` and `whiteWatermark`. */
export interface WatermarkOptions extends LoggedWatermarkOptions {
  /** The secret behind the signal; 32 random bytes are best. Only a simulation runs without one. */
  readonly key?: string | Uint8Array;
  /** The actuators' range. The command is cut to it once the watermark is added. */
  readonly limits?: InputLimits;
  /** Use the key inside `closedLoop` too, where the seed would be used: for a loop around real hardware. */
  readonly live?: boolean;
}

/** An operator that adds a random watermark to the command, and what `replayDetector` needs to test it. */
export type Watermark = FrameOperator<Measured & Commanded, Watermarked & Challenged>;

interface Source {
  readonly entropy: Entropy;
  readonly signal: number[];
  suspicion: number;
}

function randomWatermark(name: string, design: WatermarkDesign, options: WatermarkOptions): Watermark {
  // A key given in place of the options must not be quoted back.
  if (typeof options !== 'object' || ArrayBuffer.isView(options) || Array.isArray(options)) {
    throw new ResiduaError('INVALID_OPTION', `The second argument of ${name} must be an object such as { key }.`);
  }
  checkOptions(name, options, ['key', 'limits', 'live', 'initial']);
  const checked = checkWatermark(design);
  const key = options.key === undefined ? undefined : checkKey(options.key);
  const live = requireBoolean('live', options.live ?? false);
  const keyless = (): ResiduaError =>
    new ResiduaError('INVALID_OPTION', `${name} needs a key outside a simulation, or its signal could be predicted.`);
  if (live && !key) throw keyless();
  const inject = injector(checked.shape.rows, options.limits);
  const simulated = (context: BlockContext): boolean => context.seed !== undefined && !live;

  function start(context: BlockContext): Source {
    const signal = zeros(checked.shape.columns);
    if (simulated(context)) return { entropy: context.random('watermark'), signal, suspicion: 0 };
    if (!key) throw keyless();
    return { entropy: keyStream(key), signal, suspicion: 0 };
  }

  return followWatermark(design, options, {
    name,
    config: { shape: design.shape, signal: checked.signal, correlation: checked.correlation, boost: checked.boost },
    init: start,
    save: source => (source.entropy instanceof Random ? source : null),
    // A simulation's checkpoint must never make a live signal predictable.
    restore: (saved, context) => (saved && simulated(context) ? (saved as Source) : start(context)),
    mark(source: Source, frame: Measured & Commanded, evidence) {
      source.suspicion = nextSuspicion(source.suspicion, evidence ?? 0);
      nextSignal(source.signal, checked, source.entropy);
      const gain = loudness(checked, source.suspicion);
      return inject(
        frame,
        multiply(checked.shape, source.signal).map(entry => gain * entry),
      );
    },
  });
}

/** Adds the watermark of `designShapedWatermark` to the command. It goes after the controller. */
export function shapedWatermark(design: WatermarkDesign, options: WatermarkOptions = {}): Watermark {
  return randomWatermark('shapedWatermark', design, options);
}

/** Adds the watermark of `designWhiteWatermark` to the command. It goes after the controller. */
export function whiteWatermark(design: WatermarkDesign, options: WatermarkOptions = {}): Watermark {
  return randomWatermark('whiteWatermark', design, options);
}
