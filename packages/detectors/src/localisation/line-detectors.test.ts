import { closedLoop, designLine, productionLine, threeStageLine } from 'residua';
import { count, filter } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';
import { simulateParts, unequalLine } from '../../../../test/support/lines.js';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';
import { glhad } from './glhad.js';
import { inStageT2 } from './in-stage-t2.js';
import { stageLikelihood } from './stage-likelihood.js';

const published = designLine(threeStageLine());
const unequal = designLine(unequalLine());
const blank = (y, missing) => y.map((reading, i) => (missing.includes(i) ? null : reading));

describe.each(Object.entries({ glhad, inStageT2, stageLikelihood }))('%s', (name, detector) => {
  const make = () => detector(published, { falseAlarmRate: 0.005 });
  const attacked = simulateParts(published, 8, [{ stage: 2, snr: 30, from: 2 }]);
  testOperatorContract(
    name,
    make,
    attacked.map(({ y }, k) => ({ y: blank(y, k === 3 ? [11] : []) })),
  );

  test.each([
    ['published', published, 0.005, 200_000],
    ['unequal', unequal, 0.02, 50_000],
  ])('delivers its rate on the %s line within 15 percent', (_, design, falseAlarmRate, steps) => {
    const alarms = closedLoop(productionLine(design), detector(design, { falseAlarmRate }), { steps }).pipe(
      filter(({ alarm }) => alarm),
      count(),
    );
    expect(Math.abs(collect(alarms)[0] / steps / falseAlarmRate - 1)).toBeLessThan(0.15);
  });

  test('keeps near its rate, and never far above, when readings and whole stages go missing', () => {
    const patterns = [[], [1], [4, 5, 6, 7], [9, 15]];
    const parts = simulateParts(unequal, 20_000).map(({ y, k }) => ({ y: blank(y, patterns[k % 4]) }));
    const alarms = through(detector(unequal, { falseAlarmRate: 0.05 }), parts).filter(({ alarm }) => alarm);
    expect(alarms.length / 1000).toBeGreaterThan(0.7);
    expect(alarms.length / 1000).toBeLessThan(1.15);
  });

  test.each([0, 1, 2, 3])('names stage %i, with another stage skipped too', stage => {
    const parts = simulateParts(published, 10, [{ stage, snr: 40 }]);
    const skipped = [0, 1, 2, 3, 4].map(i => 5 * ((stage + 2) % 4) + i);
    for (const missing of [[], skipped]) {
      const judged = through(
        make(),
        parts.map(({ y }) => ({ y: blank(y, missing) })),
      );
      expect(judged.map(({ suspects }) => suspects[0])).toEqual(Array(10).fill(stage));
    }
  });

  test('names two stages at once', () => {
    const parts = simulateParts(
      published,
      20,
      [0, 2].map(stage => ({ stage, snr: 30 })),
    );
    expect(
      through(make(), parts)
        .at(-1)
        .biases.map(({ suspect }) => suspect)
        .sort(),
    ).toEqual([0, 2]);
  });

  test('judges nothing in a part with no readings', () => {
    const [part] = through(make(), [{ y: Array(20).fill(null) }]);
    expect(part).toMatchObject({ score: null, alarm: false, statistics: [null, null, null, null] });
  });

  test('alarms on a wild reading, and is over it within 40 parts', () => {
    const parts = simulateParts(published, 50).map(({ y, k }) => ({ y: k === 5 ? y.with(7, -1.7e308) : y }));
    const judged = through(detector(published, { falseAlarmRate: 1e-6 }), parts);
    expect(judged[5].suspects[0]).toBe(1);
    expect(judged.slice(45).some(({ alarm }) => alarm)).toBe(false);
  });

  test('calibrates the rarest rate', () => {
    const limit = runLength => through(detector(published, { runLength }), attacked)[0].limits[0];
    expect(limit(1e12)).toBeGreaterThan(1.5 * limit(1e6));
    expect(limit(1e12)).toBeLessThan(100);
  });

  test('refuses a bad frame with its stage, and bad options at once', () => {
    const { y } = attacked[0];
    expect(() => through(make(), [{ y: y.slice(0, 12) }])).toThrow('a list of 12, which stops short in stage 2');
    expect(() => through(make(), [{ y: [...y, 0] }])).toThrow('runs on past stage 3');
    expect(() => through(make(), [{ y: y.with(16, '1') }])).toThrow('y[16], sensor 1 of stage 3, is "1"');
    expect(() => through(make(), [{}])).toThrow('y is missing');
    expect(() => detector(published, {})).toThrow('either falseAlarmRate or runLength');
    expect(() => detector(threeStageLine(), { runLength: 200 })).toThrow('designLine(line)');
  });
});
