import { compare } from '../harness.js';
import { agree, highsSide, nearBoundary, ourSide } from '../support/membership-peers.js';

const queries = nearBoundary(2, 300, 20_000);
const ours = ourSide(queries);

await compare({
  work: 'Membership in a prepared planar zonotope of 300 generators, within 1% of its boundary',
  unit: 'point',
  reach: 1000,
  // The points are asked again and again, so that one run lasts long enough to time.
  ours: { ...ours, units: 20 * ours.units, run: () => Array.from({ length: 20 }, ours.run)[0] },
  peers: [highsSide(queries, 300)],
  agree,
});
