import type { Simulated } from '@residua/core';
import { addProduct, covarianceRoot, type FlatMatrix, flatten, fromRows, multiply, Random } from '@residua/math';
import { listOf, type Rows } from '../arbitraries/draw.js';
import type { Terms } from '../arbitraries/simpler-models.js';
import { isBounded, type Trial } from './trial.js';

/** A trial made ready to run many times, with noise that the caller may choose. */
export interface Simulation {
  /** The trial's own noise, or another draw of it: that of the first state, and then each step's `w` and `v`. */
  noise(run?: number): number[];
  /** Multiplicative terms act only where `run` is given. */
  frames(noise: readonly number[], run?: number): Simulated[];
}

const PERIOD = 1000;

function noiseShapes(trial: Trial): FlatMatrix[] {
  if (isBounded(trial)) return [trial.initial.generators, trial.model.E, trial.model.F].map(flatten);
  const root = (M: Rows): FlatMatrix => flatten(covarianceRoot(fromRows(M)));
  return [trial.initial.covariance, trial.model.W, trial.model.V].map(root);
}

/** `x ↦ (M + Σ γᵢ Mᵢ) x`, with each `γᵢ` drawn anew. */
function uncertainProduct(trial: Trial, letter: keyof Terms): (x: number[], random?: Random) => number[] {
  const nominal = flatten(trial.model[letter]);
  const terms = (isBounded(trial) ? [] : (trial.model.multiplicative?.[letter] ?? [])).map(term => ({
    direction: flatten(term.direction),
    deviation: Math.sqrt(term.variance),
  }));
  return (x, random) => {
    const product = multiply(nominal, x);
    if (random === undefined) return product;
    for (const { direction, deviation } of terms) {
      const weight = deviation * random.gaussian();
      addProduct(
        product,
        direction,
        x.map(entry => weight * entry),
      );
    }
    return product;
  };
}

export function simulate(trial: Trial): Simulation {
  const [G, E, F] = noiseShapes(trial);
  const [A, B, C] = (['A', 'B', 'C'] as const).map(letter => uncertainProduct(trial, letter));
  const center = isBounded(trial) ? trial.initial.center : trial.initial.mean;
  const uncertain = !isBounded(trial) && trial.model.multiplicative !== undefined;

  return {
    noise(run = 0) {
      if (isBounded(trial)) return [...trial.start, ...trial.steps.flatMap(({ w, v }) => [...w, ...v])];
      const random = new Random(trial.seed, `noise ${run}`);
      return listOf(G.columns + trial.steps.length * (E.columns + F.columns), () => random.gaussian());
    },
    frames(noise, run) {
      const random = uncertain && run !== undefined ? new Random(trial.seed, `matrices ${run}`) : undefined;
      let used = 0;
      const addNoise = (target: number[], shape: FlatMatrix): number[] => {
        used += shape.columns;
        return addProduct(target, shape, noise.slice(used - shape.columns, used));
      };

      let state = addNoise([...center], G);
      return trial.steps.map(({ u, missing }, k) => {
        const driven = B(u, random);
        state = addNoise(
          A(state, random).map((entry, i) => entry + driven[i]),
          E,
        );
        const honest = addNoise(C(state, random), F);
        const y = honest.map((reading, i) => (missing?.includes(i) ? Number.NaN : reading));
        return { k, t: k * PERIOD, y, u: [...u], truth: { attacked: false, y: honest, state, u: [...u] } };
      });
    },
  };
}

/** The frames of a trial. For a Gaussian one, each `run` is an independent draw of the first state and the noise. */
export function trialFrames(trial: Trial, run = 0): Simulated[] {
  const simulation = simulate(trial);
  return simulation.frames(simulation.noise(run), run);
}
