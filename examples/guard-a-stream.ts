// Your own messages, repeated, out of order and with holes, become frames, and their fields come out with the alarm.
import {
  chiSquare,
  type Drop,
  dropDuplicates,
  fillGaps,
  incidents,
  kalmanFilter,
  Random,
  reorder,
  toFrames,
} from 'residua';
import { concatMap, filter, range } from 'rxjs';

// Stands in for your stream: a pipe's flow meters, a message a second. The outlet meter reads low from 06:05 to 06:06.
const random = new Random(1);
const message = (seq: number) => ({
  seq,
  at: new Date(Date.UTC(2025, 0, 1, 6, 0, seq)),
  batch: seq < 240 ? 'diesel 17' : 'petrol 18',
  inlet: 50 + 0.2 * random.gaussian(),
  outlet: (seq >= 300 && seq < 360 ? 46 : 50) + 0.2 * random.gaussian(),
});
// Of every ten messages, the network swaps two, repeats one and loses one.
const telemetry$ = range(0, 60).pipe(concatMap(i => [0, 2, 1, 3, 4, 4, 5, 6, 8, 9].map(j => message(10 * i + j))));

let repeats = 0;
const onDrop = ({ total }: Drop) => (repeats = total);

telemetry$
  .pipe(
    toFrames(({ seq, at, batch, inlet, outlet }) => ({ seq, t: at, batch, y: [inlet, outlet] })),
    dropDuplicates({ by: 'seq', onDrop }),
    reorder({ by: 'seq', lateness: 3 }),
    fillGaps({ by: 'seq' }),
    kalmanFilter({ A: 1, C: [[1], [1]], W: 1e-5, V: 0.04 }, { initial: { mean: [50], covariance: 1 } }),
    chiSquare({ falseAlarmRate: 1e-6 }),
    incidents(),
    filter(({ status }) => status === 'open'),
  )
  .subscribe(({ peak: { frame }, suspects }) => {
    const meter = ['inlet', 'outlet'][suspects[0]];
    console.log(`${new Date(frame.t).toISOString()}: the ${meter} meter is wrong, in the batch "${frame.batch}".`);
  });

console.log(`${repeats} repeated messages were left out.`);
