import { ResiduaError } from '../residua-error.js';

// ml-matrix's general eigensolver has no cap on its iterations, and never returns on some small matrices of 0s and 1s.

/** An eigenvalue. */
export interface Mode {
  readonly real: number;
  readonly imaginary: number;
}

const MOST_SWEEPS = 500;

/** Applies, from both sides, the Householder reflection on the rows from `first` that sends `x` to its first axis. */
function reflect(H: number[][], x: number[], first: number, low: number, high: number): void {
  if (x.every((entry, i) => i === 0 || entry === 0)) return;
  const length = Math.hypot(...x) * (x[0] < 0 ? -1 : 1);
  const v = x.map(entry => entry / length);
  v[0] += 1;
  for (let j = Math.max(low, first - 1); j <= high; j++) {
    let sum = 0;
    for (let i = 0; i < v.length; i++) sum += v[i] * H[first + i][j];
    for (let i = 0; i < v.length; i++) H[first + i][j] -= (sum / v[0]) * v[i];
  }
  for (let i = low; i <= Math.min(high, first + v.length); i++) {
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += H[i][first + j] * v[j];
    for (let j = 0; j < v.length; j++) H[i][first + j] -= (sum / v[0]) * v[j];
  }
}

/** Clears `column` below the subdiagonal, down to the row `last`. */
function clearBelow(H: number[][], column: number, last: number, low: number, high: number): void {
  const rows = H.slice(column + 1, last + 1);
  reflect(
    H,
    rows.map(row => row[column]),
    column + 1,
    low,
    high,
  );
  for (const row of rows.slice(1)) row[column] = 0;
}

function cornerModes(H: number[][], high: number): [Mode, Mode] {
  const [a, b, c, d] = [H[high - 1][high - 1], H[high - 1][high], H[high][high - 1], H[high][high]];
  const half = (a - d) / 2;
  const square = half * half + b * c;
  const root = Math.sqrt(Math.abs(square));
  if (square < 0)
    return [
      { real: d + half, imaginary: root },
      { real: d + half, imaginary: -root },
    ];
  const far = half + (half < 0 ? -root : root);
  return [
    { real: d + far, imaginary: 0 },
    { real: far === 0 ? d : d - (b * c) / far, imaginary: 0 },
  ];
}

/** One double-shift step on the rows from `low` to `high`. Every tenth takes an odd shift, to break a cycle. */
function sweep(H: number[][], low: number, high: number, count: number): void {
  const nudge = Math.abs(H[high][high - 1]) + Math.abs(H[high - 1][high - 2]);
  const odd = { real: H[high][high] + nudge * Math.cos(count), imaginary: nudge * Math.sin(count) };
  const corner = cornerModes(H, high);
  const shift = count % 10 === 0 ? odd : corner[1];

  // The first column of (H − shift)(H − its conjugate).
  const [top, next] = [H[low][low] - shift.real, H[low + 1][low + 1] - shift.real];
  const below = H[low + 1][low];
  const first = top * top + shift.imaginary ** 2 + H[low][low + 1] * below;
  reflect(H, [first, below * (top + next), below * H[low + 2][low + 1]], low, low, high);
  for (let column = low; column < high - 1; column++) clearBelow(H, column, Math.min(column + 3, high), low, high);
}

/** The eigenvalues of `H`, whose entries are of size about 1 and which it uses up. Complex pairs lie side by side. */
export function francisQr(H: number[][]): Mode[] {
  const last = H.length - 1;
  for (let column = 0; column < last - 1; column++) clearBelow(H, column, last, 0, last);

  const modes: Mode[] = [];
  for (let high = last, sweeps = 0; high >= 0; ) {
    let low = high;
    while (low > 0 && Math.abs(H[low][low - 1]) > Number.EPSILON) low--;
    if (high - low < 2) {
      modes.unshift(...(low === high ? [{ real: H[high][high], imaginary: 0 }] : cornerModes(H, high)));
      [high, sweeps] = [low - 1, 0];
    } else if (++sweeps <= MOST_SWEEPS) sweep(H, low, high, sweeps);
    else throw new ResiduaError('NOT_CONVERGED', 'The eigenvalues of a matrix could not be found.');
  }
  return modes;
}
