import { checkOptions, type FrameOperator, type Measured, readVector } from '@residua/core';
import { type Challenged, followWatermark, type LoggedWatermarkOptions, type Mark } from './follow-watermark.js';
import type { WatermarkDesign } from './watermark-design.js';

/** A frame that says which watermark went out after it, and perhaps in which command. */
export interface Marked extends Measured, Mark {}

/** Follows a watermark that the frames already hold, as those of a log do, for `replayDetector` to test. */
export function loggedWatermark(
  design: WatermarkDesign,
  options: LoggedWatermarkOptions = {},
): FrameOperator<Marked, Challenged> {
  return followWatermark(design, checkOptions('loggedWatermark', options, ['initial']), {
    name: 'loggedWatermark',
    init: () => null,
    mark(_state, { watermark, command }: Marked): Mark {
      const inputs = design.shape.length;
      const mark = { watermark: readVector('watermark', watermark, inputs, 'input') };
      return command ? { ...mark, command: readVector('command', command, inputs, 'input') } : mark;
    },
  });
}
