import { chiSquareThreshold } from '../distributions/chi-square.js';
import { logGamma } from '../distributions/gamma.js';
import { findRoot } from '../equations/find-root.js';
import { longRunMean } from './markov-chain.js';

/** One step moves the radius by about 1: panels must be finer than that, and nothing lands further than `REACH`. */
const PANEL = 0.4;
const REACH = 10;

/** The density at `r` of the length of a Gaussian vector of unit variances whose mean has the length `centre`. */
function radiusDensity(r: number, centre: number, degrees: number): number {
  if (Math.abs(r - Math.sqrt(centre * centre + degrees)) > REACH) return 0;
  // A Poisson mixture of chi laws, summed outwards from its largest term.
  const half = degrees / 2;
  const x = (r * centre) ** 2 / 4;
  const largest = Math.floor((Math.sqrt(half * half + 4 * x) - half) / 2);
  let sum = 1;
  for (let j = largest, term = 1; term > 1e-9; j++) {
    term *= x / ((j + 1) * (half + j));
    sum += term;
  }
  for (let j = largest, term = 1; j > 0 && term > 1e-9; j--) {
    term *= (j * (half + j - 1)) / x;
    sum += term;
  }
  const logTerm = (largest > 0 ? largest * Math.log(x) : 0) - logGamma(largest + 1) - logGamma(half + largest);
  return sum * r * Math.exp(logTerm + (half - 1) * Math.log((r * r) / 2) - (r * r + centre * centre) / 2);
}

/** The nodes of two-point Gauss panels, which all have the same weight. */
function quadrature(from: number, to: number): { nodes: number[]; weight: number } {
  const size = 2 * Math.ceil((to - from) / PANEL);
  const weight = (to - from) / size;
  const nodes = Array.from({ length: size }, (_, i) => from + weight * ((i | 1) + (i % 2 ? 1 : -1) / Math.sqrt(3)));
  return { nodes, weight };
}

/** One over the run length. Only the average's length matters (Rigdon, 1995); it starts at 0 and restarts there. */
function restartRate(degrees: number, weight: number, limit: number): number {
  const edge = Math.sqrt(limit / (weight * (2 - weight)));
  const [inside, outside] = [quadrature(0, edge), quadrature(edge, edge + REACH + Math.sqrt(degrees))];
  const P = [0, ...inside.nodes].map(radius => {
    const density = (r: number): number => radiusDensity(r, (1 - weight) * radius, degrees);
    const alarm = outside.nodes.reduce((sum, r) => sum + outside.weight * density(r), 0);
    return Float64Array.of(alarm, ...inside.nodes.map(r => inside.weight * density(r)));
  });
  const alarms = P.map(row => row[0]);
  return longRunMean(P, alarms);
}

/** The limit that a healthy multivariate EWMA first passes after `runLength` steps on average. */
export function mewmaLimit(degrees: number, weight: number, runLength: number): number {
  const excess = (logLimit: number): number => Math.log(restartRate(degrees, weight, Math.exp(logLimit)) * runLength);
  // Memory only lowers the limit from that of single frames.
  const most = Math.log(chiSquareThreshold(degrees, 1 / runLength));
  return Math.exp(findRoot(excess, most - 0.1, most, 1e-5));
}
