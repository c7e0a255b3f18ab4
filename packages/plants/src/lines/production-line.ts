import {
  checkOptions,
  type DesignedStage,
  type Drive,
  type LineDesign,
  type Plant,
  readDesign,
  requirePositive,
  type Simulated,
  transduce,
} from '@residua/core';
import {
  addProduct,
  covarianceRoot,
  type FlatMatrix,
  flatten,
  groupStarts,
  multiply,
  type Random,
  subtractProduct,
  zeros,
} from '@residua/math';
import { checkAttacks, type StageAttack } from './stage-attack.js';

/** The options of `productionLine`. */
export interface ProductionLineOptions {
  /** The time between parts, in ms. Default 1000. */
  readonly period?: number;
  /** They act inside the line, because a stage's false readings mislead the controllers after it. */
  readonly attacks?: readonly StageAttack[];
}

/** One part. `y`, `u` and the true state each hold every stage's entries, the entry's first. */
export interface SimulatedPart extends Simulated {
  readonly truth: Simulated['truth'] & {
    /** The stages under attack. */
    readonly targets: number[];
    /** What was added to each entry of `y`. */
    readonly bias: number[];
  };
}

/** A simulated line that knows the design it follows. */
export interface ProductionLine extends Plant<SimulatedPart> {
  readonly design: LineDesign;
}

type FlatStage = Record<'A' | 'B' | 'C' | 'K' | 'L' | 'process' | 'sensors', FlatMatrix> & { feedForward: number[] };

function flatStage({ A, B, C, K, Kr, L, W, V, reference }: DesignedStage): FlatStage {
  return {
    A: flatten(A),
    B: flatten(B),
    C: flatten(C),
    K: flatten(K),
    L: flatten(L),
    process: flatten(covarianceRoot(W)),
    sensors: flatten(V.rows === 0 ? V : covarianceRoot(V)),
    feedForward: multiply(flatten(Kr), reference),
  };
}

function addNoise(target: number[], root: FlatMatrix, random: Random): number[] {
  const white = zeros(root.columns);
  for (let i = 0; i < white.length; i++) white[i] = random.gaussian();
  return addProduct(target, root, white);
}

/** Simulates a line, a part for each step. Its controllers are inside it, so it ignores commands. */
export function productionLine(design: LineDesign, options: ProductionLineOptions = {}): ProductionLine {
  const designed = readDesign('productionLine', design);
  checkOptions('productionLine', options, ['period', 'attacks']);
  const period = requirePositive('period', options.period ?? 1000);
  const attacks = checkAttacks(design, options.attacks ?? []);
  const stages = designed.map(flatStage);
  const starts = groupStarts(design.sensors);

  const operator = transduce({
    name: 'productionLine',
    config: { line: design.line, period, attacks: options.attacks ?? [] },
    init: context => ({
      k: 0,
      process: context.random('process'),
      sensors: context.random('sensors'),
      biases: attacks.map(attack => attack.draw(context.random('stageAttack'))),
    }),
    step(state, _drive: Drive, emit: (part: SimulatedPart) => void) {
      const k = state.k++;
      const bias = zeros(design.mean.length);
      const targets: number[] = [];
      for (const [a, { stage, from, to }] of attacks.entries()) {
        if (k < from || k >= to) continue;
        for (const [i, entry] of state.biases[a].entries()) bias[starts[stage] + i] += entry;
        if (!targets.includes(stage)) targets.push(stage);
      }

      const [y, honest, u, states]: number[][] = [[], [], [], []];
      let x = designed[0].reference;
      let estimate = x;
      for (const { A, B, C, K, L, process, sensors, feedForward } of stages) {
        const input = subtractProduct(feedForward, K, estimate);
        x = addNoise(addProduct(multiply(A, x), B, input), process, state.process);
        const readings = addNoise(multiply(C, x), sensors, state.sensors);
        for (let i = 0; i < readings.length; i++) {
          honest.push(readings[i]);
          readings[i] += bias[y.length];
          y.push(readings[i]);
        }
        const prediction = addProduct(multiply(A, estimate), B, input);
        estimate = addProduct(prediction, L, subtractProduct(readings, C, prediction));
        for (const entry of input) u.push(entry);
        for (const entry of x) states.push(entry);
      }
      const truth = { attacked: targets.length > 0, y: honest, state: states, u, targets, bias };
      emit({ k, t: k * period, y, u, truth });
    },
  });
  return Object.assign(operator, { period, design });
}
