import {
  chiSquare,
  closedLoop,
  designMlqg,
  fixedGainFilter,
  invertedPendulum,
  momentDetector,
  momentThreshold,
  residualMoments,
  stateFeedback,
} from 'residua';
import { pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

const frame = (...residual) => ({
  residual,
  residualCovariance: [
    [4, 0],
    [0, 1],
  ],
});
const frames = [frame(2, 0), frame(Number.NaN, 9), frame(0, 2), frame(2, 1), frame(0, 1), frame(0, 30)];

testOperatorContract('momentDetector', () => momentDetector({ falseAlarmRate: 0.1, learn: 3 }), frames);
testOperatorContract('residualMoments', () => residualMoments(), frames);

test('it scores the energy against the moment limit, and names the channel', () => {
  const detector = momentDetector({ falseAlarmRate: 0.1, moments: [2] });
  expect(
    through(detector, [frame(2, 3), frame(0, 5), frame(Number.NaN, 2), frame(Number.NaN, Number.NaN)]),
  ).toMatchObject([
    { statistic: 10, score: 0.5, alarm: false },
    { statistic: 25, score: 1.25, alarm: true, suspects: [1] },
    { statistic: 4, score: 0.2 },
    { statistic: null, score: null, alarm: false },
  ]);
});

test('it learns from the first complete frames, judging none of them, and gets what residualMoments does', () => {
  const learnt = [];
  const judged = through(
    momentDetector({ falseAlarmRate: 0.1, learn: 3, order: 2, onLearnt: (...given) => learnt.push(given) }),
    frames,
  );
  const [estimate] = through(residualMoments({ order: 2 }), frames.slice(0, 4));
  const threshold = momentThreshold([7 / 3, 7], 0.1);
  expect(estimate).toMatchObject({ count: 3, moments: [7 / 3, 7] });
  expect(learnt).toEqual([[estimate, threshold]]);
  expect(judged.map(({ score }) => score)).toEqual([null, null, null, null, 1 / threshold, 900 / threshold]);
});

test('a confidence raises the limit alike for given and learnt moments', () => {
  const healthy = Array.from({ length: 200 }, (_, k) => frame(Math.sin(k), Math.tan(k) / 10));
  const [moments] = through(residualMoments(), healthy);
  const score = options =>
    through(momentDetector({ falseAlarmRate: 0.05, ...options }), [...healthy, frame(1, 1)]).at(-1).score;
  expect(score({ learn: 200, confidence: 0.9 })).toBe(score({ moments, confidence: 0.9 }));
  expect(score({ moments, confidence: 0.9 })).toBeLessThan(score({ moments }));
});

test('on the uncertain pendulum it keeps the promise that the chi-square test breaks', () => {
  const plant = invertedPendulum({ variance: 0.3 });
  const design = designMlqg(plant.model, { Q: 1, R: 1 });
  const falseAlarmRate = 0.001;
  const loop = pipe(
    fixedGainFilter(plant.model, design),
    stateFeedback(design.K),
    chiSquare({ falseAlarmRate }),
    momentDetector({ falseAlarmRate, learn: 20_000 }),
  );
  const judged = collect(closedLoop(plant, loop, { steps: 70_000 })).slice(20_000);
  const [byChiSquare, byMoments] = [0, 1].map(
    i => judged.filter(({ verdicts }) => verdicts[i].alarm).length / judged.length,
  );
  expect(byChiSquare).toBeGreaterThan(2 * falseAlarmRate);
  expect(byMoments).toBeLessThan(falseAlarmRate);
});

test('a dead sensor ends the learning with an error, not with silence', () => {
  const dead = new Array(40).fill(frame(Number.NaN, 1));
  expect(() => through(momentDetector({ falseAlarmRate: 0.1, learn: 3 }), dead)).toThrow(/31 frames lacked a reading/);
  expect(() => through(residualMoments(), dead)).toThrow(/no frame had all its readings/);
});

test.each([
  [{}, /either moments, or learn/],
  [{ moments: [1], learn: 10 }, /either moments, or learn/],
  [{ moments: [1, 0.5] }, /No law/],
  [{ learn: 10, confidence: 0.95 }, /10 samples cannot vouch.*it takes 59/],
  [{ learn: 10, order: 0 }, /order is 0/],
])('the options %j are refused at once', (options, message) => {
  expect(() => momentDetector({ falseAlarmRate: 0.05, ...options })).toThrow(message);
});
