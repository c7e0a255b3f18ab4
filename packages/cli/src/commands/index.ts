import type { Command } from 'commander';
import { declareDesign } from './design/declare.js';
import { declareDetect } from './detect/declare.js';
import { declareEvaluate } from './evaluate/declare.js';
import { declareFit } from './fit/declare.js';
import { declareSimulate } from './simulate/declare.js';
import { declareWatch } from './watch/declare.js';
import { declareWorker } from './worker/declare.js';

/**
 * The commands, in the order of the help. A declaration holds only names and flags,
 * and imports its implementation when it runs, so that `--help` loads no numerics, broker or report.
 */
export const commands: readonly ((program: Command) => void)[] = [
  declareFit,
  declareDetect,
  declareEvaluate,
  declareDesign,
  declareSimulate,
  declareWatch,
  declareWorker,
];
