import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { chiSquare, closedLoop, type KalmanFilterOptions, kalmanFilter, linearPlant } from 'residua';
import { from, map, pipe } from 'rxjs';
import { compare } from '../harness.js';
import { gaussianSystem } from '../support/gaussian-system.js';

const { KalmanFilter } = createRequire(import.meta.url)('kalman-filter');

/** The peer only filters. Our side also tests every residual, and goes through RxJS. */
async function row(work: string, states: number, samples: number, reach: number, options: KalmanFilterOptions) {
  const { A, C, W, V } = gaussianSystem(states, states / 2);
  const model = { A, C, W, V };
  const frames: { y: number[] }[] = [];
  closedLoop(
    linearPlant(model),
    map(({ y }) => ({ y })),
    { steps: samples },
  ).subscribe(frame => frames.push(frame));
  const peerFrames = frames.slice(0, samples / 20);
  const graph = pipe(
    kalmanFilter(model, { initial: { covariance: W }, ...options }),
    chiSquare({ falseAlarmRate: 0.01 }),
  );
  const peer = new KalmanFilter({
    observation: { dimension: C.length, stateProjection: C, covariance: V },
    dynamic: { dimension: states, transition: A, covariance: W, init: { mean: A.map(() => [0]), covariance: W } },
  });

  await compare<number[]>({
    work: `${work}, ${states} states and ${C.length} outputs`,
    unit: 'sample',
    reach,
    ours: {
      name: 'kalmanFilter and chiSquare',
      units: frames.length,
      run() {
        let [seen, estimate] = [0, [] as number[]];
        from(frames)
          .pipe(graph)
          .subscribe(frame => {
            if (++seen === peerFrames.length) estimate = frame.estimate;
          });
        return estimate;
      },
    },
    peers: [
      {
        name: 'kalman-filter',
        units: peerFrames.length,
        run: () =>
          peerFrames
            .reduce(
              (previousCorrected, { y }) => peer.filter({ previousCorrected, observation: y }),
              null as never as { mean: number[][] },
            )
            .mean.flat(),
      },
    ],
    agree: (ours, theirs) =>
      assert.ok(
        theirs.every((entry, i) => Math.abs(entry - ours[i]) < 1e-9),
        `${ours} is not ${theirs}`,
      ),
  });
}

await row('Steady gain', 4, 200_000, 60, { steady: true });
await row('Time-varying', 4, 200_000, 25, {});
await row('Time-varying, never reusing the gain', 4, 200_000, 25, { reuseGain: false });
await row('Time-varying', 40, 2000, 15, {});
await row('Time-varying, never reusing the gain', 40, 2000, 15, { reuseGain: false });
