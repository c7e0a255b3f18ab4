import { dot, zeros } from '../kernels/flat-matrix.js';
import { absoluteSum, addMultiple, type Generators } from './generators.js';
import { roundCoordinates } from './round-coordinates.js';

interface Member {
  readonly generator: number[];
  /** The direction that takes its length, or −1 while the box is the cheaper home. */
  direction: number;
  /** How much wider it makes the set there than it is itself. */
  waste: number;
}

/** The summed lengths of `h`'s part along `unit` and of the box around the rest, less its own length. */
function wasteOf(h: readonly number[], unit: readonly number[], length: number): number {
  const along = dot(h, unit);
  let total = Math.abs(along);
  for (let i = 0; i < h.length; i++) total += Math.abs(h[i] - along * unit[i]);
  return total - length;
}

/** Each new direction is that of the generator which is worst served so far. */
function chooseDirections(members: readonly Member[], most: number): number[][] {
  const lengths = members.map(({ generator }) => Math.sqrt(dot(generator, generator)));
  for (const [j, member] of members.entries()) member.waste = absoluteSum(member.generator) - lengths[j];
  const directions: number[][] = [];
  while (directions.length < most) {
    let worst = 0;
    for (let j = 1; j < members.length; j++) if (members[j].waste > members[worst].waste) worst = j;
    if (!(members[worst].waste > 1e-15)) break;
    const unit = members[worst].generator.map(entry => entry / lengths[worst]);
    for (let j = 0; j < members.length; j++) {
      const waste = wasteOf(members[j].generator, unit, lengths[j]);
      if (waste >= members[j].waste) continue;
      members[j].waste = waste;
      members[j].direction = directions.length;
    }
    members[worst].waste = 0;
    directions.push(unit);
  }
  return directions;
}

/**
 * Gathers generators that point nearly the same way into one, and boxes only what is left of each. It works in round
 * coordinates, so a thin set stays thin and a flat one flat. `O(n m (n + columns))`.
 */
export function reduceByClusters(H: Generators, columns: number): number[][] {
  const G = roundCoordinates(H).generators;
  if (G.length === 0) return H.map(() => []);
  const members = G[0].map((_, j): Member => ({ generator: G.map(row => row[j]), direction: -1, waste: 0 }));
  const directions = chooseDirections(members, columns - G.length);

  const lengths = zeros(directions.length);
  const box = zeros(G.length);
  for (const { generator, direction } of members) {
    if (direction >= 0) {
      const along = dot(generator, directions[direction]);
      lengths[direction] += Math.abs(along);
      addMultiple(generator, -along, directions[direction]);
    }
    for (let i = 0; i < box.length; i++) box[i] += Math.abs(generator[i]);
  }
  return H.map(row => {
    const back = coefficients(row, G);
    return directions.map((unit, k) => lengths[k] * dot(back, unit)).concat(box.map((width, i) => width * back[i]));
  });
}

/** The mixture of the rows of `G` that gives `row`. The second pass makes up for their not being quite orthogonal. */
function coefficients(row: readonly number[], G: Generators): number[] {
  const rest = row.slice();
  const result = zeros(G.length);
  for (let k = 0; k < 2 * G.length; k++) {
    const share = dot(rest, G[k % G.length]);
    result[k % G.length] += share;
    addMultiple(rest, -share, G[k % G.length]);
  }
  return result;
}
