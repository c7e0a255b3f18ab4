export type { LoopDesign } from './control-loop.js';
export * from './design-shaped-watermark.js';
export * from './design-white-watermark.js';
export {
  designZonotopicWatermark,
  type ZonotopicWatermarkDesign,
  type ZonotopicWatermarkTuning,
} from './design-zonotopic-watermark.js';
export type { Echoed } from './echo.js';
export type { Challenged, LoggedWatermarkOptions } from './follow-watermark.js';
export type { Watermarked } from './inject.js';
export * from './logged-watermark.js';
export * from './random-watermark.js';
export type { WatermarkBudget } from './replay-loop.js';
export type { WatermarkDesign } from './watermark-design.js';
export * from './zonotopic-watermark.js';
