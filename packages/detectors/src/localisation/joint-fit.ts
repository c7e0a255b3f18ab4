import {
  BlockDescent,
  block,
  dot,
  type FlatMatrix,
  flatten,
  groupStarts,
  invertDefinite,
  multiply,
  type OrthonormalGroups,
} from '@residua/math';
import { Matrix } from 'ml-matrix';
import { Recent } from './recent.js';

/** More than this many at once is a wrong model rather than an attack, and would make an alarm slow. */
const MOST_NAMED = 8;

/** The lasso shrinks what it fits, so it lets candidates in at this share of the length that they need to stay. */
const LENIENCY = 0.8;

/** Keeps groups that share a direction invertible. */
const RIDGE = 1e-9;

interface Regression {
  readonly places: number[];
  readonly starts: number[];
  readonly inverse: FlatMatrix;
  /** For each member, the inverse of the covariance of its coefficients. */
  readonly precisions: FlatMatrix[];
}

/** Explains standard scores by several groups at once, so that a neighbour is not blamed for another's bias. */
export class JointFit {
  private readonly starts: number[];
  private readonly lasso: BlockDescent;
  private readonly regressions = new Recent<Regression>(64);

  constructor(private readonly groups: OrthonormalGroups) {
    this.starts = groupStarts(groups.ranks);
    this.lasso = new BlockDescent(groups.gram, groups.ranks, 1e-4);
  }

  /**
   * The group lasso proposes, starting from the leader alone. Then the weakest is dropped, again and again, until each
   * explains more than its limit of what the others leave. The strongest comes first.
   */
  select(scores: readonly number[], limits: readonly number[], leader: number): number[] {
    const { starts } = this;
    const beta = new Float64Array(scores.length);
    beta.set(scores.slice(starts[leader], starts[leader + 1]), starts[leader]);
    const thresholds = limits.map(limit => LENIENCY * Math.sqrt(limit));
    this.lasso.solve(scores, thresholds, beta, 1e-3, 20);
    const lengths = limits.map((_, g) => Math.hypot(...beta.subarray(starts[g], starts[g + 1])));
    const others = limits.flatMap((_, g) => (g !== leader && lengths[g] > 0 ? [g] : []));
    const strongest = others.sort((g, h) => lengths[h] - lengths[g]).slice(0, MOST_NAMED - 1);
    // In a fixed order, so that the next frame finds the same regression.
    let members = [leader, ...strongest.sort((g, h) => g - h)];

    while (members.length > 1) {
      const { precisions } = this.regression(members);
      const margins = this.coefficients(scores, members).map(
        (own, m) => dot(own, multiply(precisions[m], own)) - limits[members[m]],
      );
      // The leader comes first, so it is the one that stays when two are alike.
      const order = members.map((_, m) => m).sort((m, n) => Math.round(1e3 * (margins[n] - margins[m])));
      if (margins[order[order.length - 1]] > 0) return order.map(m => members[m]);
      members = members.toSpliced(order[order.length - 1], 1);
    }
    return [leader];
  }

  /** Each member's least-squares coefficients, in its standard coordinates. */
  coefficients(scores: readonly number[], members: readonly number[]): number[][] {
    if (members.length === 1) return [scores.slice(this.starts[members[0]], this.starts[members[0] + 1])];
    const { places, starts, inverse } = this.regression(members);
    const all = multiply(
      inverse,
      places.map(place => scores[place]),
    );
    return members.map((_, m) => all.slice(starts[m], starts[m + 1]));
  }

  private regression(members: readonly number[]): Regression {
    return this.regressions.get(members.join(), () => {
      const { gram, ranks } = this.groups;
      const places = members.flatMap(g => Array.from({ length: ranks[g] }, (_, i) => this.starts[g] + i));
      const starts = groupStarts(members.map(g => ranks[g]));
      const inverse = invertDefinite(gram.selection(places, places).add(Matrix.eye(places.length).mul(RIDGE)));
      const precisions = members.map((g, m) =>
        flatten(invertDefinite(block(inverse, starts[m], starts[m], ranks[g], ranks[g]))),
      );
      return { places, starts, inverse: flatten(inverse), precisions };
    });
  }
}
