import fc from 'fast-check';
import { chiSquare, closedLoop, kalmanFilter, lift, linearPlant, stateFeedback } from 'residua';
import { identity, map, merge, pipe, tap } from 'rxjs';
import { expect, test } from 'vitest';
import { collect, through } from '../../../../test/support/collect.js';

const model = { A: 0.9, B: 1, C: 1, W: 1, V: 1 };
const stages = [kalmanFilter(model), stateFeedback(0.5), chiSquare({ falseAlarmRate: 0.1 })];
const run = pipeline => collect(closedLoop(linearPlant(model), pipeline, { seed: 1, steps: 5 }));

test('whoever sees a frame between two blocks never sees it change, and the output is that of the fused chain', () => {
  const observer = fc.constantFrom('nobody', 'tap', 'block');
  fc.assert(
    fc.property(fc.tuple(observer, observer, observer), places => {
      const seen = [];
      const keep = frame => void seen.push([frame, structuredClone(frame)]);
      const observers = {
        nobody: identity,
        tap: tap(keep),
        block: lift({ init: () => null, step: (_, frame) => keep(frame) }),
      };
      expect(run(pipe(...stages.flatMap((stage, i) => [observers[places[i]], stage])))).toEqual(run(pipe(...stages)));
      for (const [frame, copy] of seen) expect(frame).toEqual(copy);
    }),
  );
});

test("the source's own frames are copied", () => {
  const frame = Object.freeze({ y: [1], u: [0] });
  expect(through(pipe(...stages), [frame])[0]).toMatchObject({ ...frame, alarm: false });
});

test("branches of a loop never see one another's fields", () => {
  const fields = map(frame => Object.keys(frame).includes('estimate'));
  const branches = frames => merge(frames.pipe(fields), frames.pipe(stages[0], fields), frames.pipe(fields));
  expect(run(branches).slice(0, 3)).toEqual([false, true, false]);
});
