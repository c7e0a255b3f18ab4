import { compare } from '../harness.js';
import { agree, highsSide, nearBoundary, ourSide, yalpsSide } from '../support/membership-peers.js';

for (const dimension of [4, 10, 20]) {
  const columns = 10 * dimension;
  const queries = nearBoundary(dimension, columns, 8000 / dimension);
  await compare({
    work: `Membership in ${dimension} dimensions with ${columns} generators, within 1% of the boundary`,
    unit: 'point',
    reach: 10,
    ours: ourSide(queries),
    peers: [highsSide(queries, 800 / dimension), yalpsSide(queries, 800 / dimension ** 2)],
    agree,
  });
}
