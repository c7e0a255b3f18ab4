import {
  bufferCount,
  connect,
  delay,
  filter,
  identity,
  lastValueFrom,
  map,
  merge,
  pipe,
  share,
  take,
  toArray,
} from 'rxjs';
import { expect, test } from 'vitest';
import { collect } from '../../../../test/support/collect.js';
import { lift } from '../blocks/lift.js';
import { transduce } from '../blocks/transduce.js';
import { simulatedClock } from '../clocks/simulated-clock.js';
import { wallClock } from '../clocks/wall-clock.js';
import { closedLoop } from './closed-loop.js';

/** A plant that reads back its command, with a noise of its own beside it. */
function echo(onStep = () => {}) {
  const plant = transduce({
    name: 'echo',
    init: context => ({ k: 0, random: context.random('sensors') }),
    step(state, { command = [0] }, emit) {
      onStep();
      emit({ k: state.k++, y: command, noise: state.random.uniform() });
    },
  });
  return Object.assign(plant, { period: 10 });
}

const countUp = map(frame => ({ ...frame, command: [frame.y[0] + 1] }));
const readings = frames => frames.map(frame => frame.y[0]);

test('two subscribers to a fed-back counter both see 0, 1, 2, 3', async () => {
  const loop = closedLoop(echo(), countUp, { steps: 4 });
  expect([collect(loop), collect(loop)].map(readings)).toEqual([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
  ]);

  const shared = closedLoop(echo(), countUp, { steps: 4, clock: wallClock({ speed: 10 }) }).pipe(share(), toArray());
  const both = await Promise.all([lastValueFrom(shared), lastValueFrom(shared)]);
  expect(both.map(readings)).toEqual([
    [0, 1, 2, 3],
    [0, 1, 2, 3],
  ]);
});

test('a million steps need no stack', () => {
  const [last] = collect(
    closedLoop(
      echo(),
      map(({ y }) => ({ command: [y[0] + 1] })),
      { steps: 1e6 },
    ).pipe(filter(({ command }) => command[0] === 1e6)),
  );
  expect(last.command).toEqual([1e6]);
});

test.each([
  ['after the loop', plant => closedLoop(plant, countUp).pipe(take(5))],
  ['inside it', plant => closedLoop(plant, pipe(countUp, take(5)))],
])('take(5) %s steps the plant five times', (_, loop) => {
  let steps = 0;
  collect(loop(echo(() => steps++)));
  expect(steps).toBe(5);
});

test('a step that yields no command holds the last one', () => {
  const everyThird = pipe(
    bufferCount(3),
    map(frames => ({ command: [frames[2].k], seen: readings(frames) })),
  );
  expect(collect(closedLoop(echo(), everyThird, { steps: 9 })).flatMap(({ seen }) => seen)).toEqual([
    0, 0, 0, 2, 2, 2, 5, 5, 5,
  ]);
});

test('a branching pipeline has one plant', () => {
  let steps = 0;
  const branches = frames => merge(frames, frames.pipe(countUp));
  expect(
    collect(
      closedLoop(
        echo(() => steps++),
        branches,
        { steps: 3 },
      ),
    ),
  ).toHaveLength(6);
  expect(
    collect(
      closedLoop(
        echo(() => steps++),
        connect(branches),
        { steps: 3 },
      ),
    ),
  ).toHaveLength(6);
  expect(steps).toBe(6);
});

test('a delay in the loop runs on simulated time, and 100,000 ticks leave nothing waiting', () => {
  const clock = simulatedClock();
  let [stepped, mostInFlight, seen, wrong] = [0, 0, 0, 0];
  closedLoop(
    echo(() => stepped++),
    pipe(countUp, delay(25, clock)),
    { clock, steps: 100_000 },
  ).subscribe(frame => {
    mostInFlight = Math.max(mostInFlight, stepped - seen++);
    if (clock.now() !== 10 * frame.k + 25 || frame.y[0] !== Math.floor(frame.k / 3)) wrong++;
  });
  expect({ seen, wrong, mostInFlight }).toEqual({ seen: 100_000, wrong: 0, mostInFlight: 3 });
});

test('the wall clock gives the frames of the simulated one, and no sooner than their time', async () => {
  const start = performance.now();
  const paced = await lastValueFrom(
    closedLoop(echo(), countUp, { seed: 3, steps: 11, clock: wallClock() }).pipe(toArray()),
  );
  expect(performance.now() - start).toBeGreaterThan(95);
  expect(paced).toEqual(collect(closedLoop(echo(), countUp, { seed: 3, steps: 11 })));
});

test('another noise source leaves the noise unchanged, and another seed does not', () => {
  const noisy = lift({ init: context => context.random('attack'), step: random => ({ added: random.gaussian() }) });
  const noise = (pipeline, seed) => collect(closedLoop(echo(), pipeline, { seed, steps: 5 })).map(frame => frame.noise);
  expect(noise(noisy, 1)).toEqual(noise(identity, 1));
  expect(noise(identity, 2)).not.toEqual(noise(identity, 1));
});

test('a loop resumes from a checkpoint with its noise and its held command', () => {
  let from;
  const onCheckpoint = checkpoint => {
    from = JSON.parse(JSON.stringify(checkpoint));
  };
  const first = collect(closedLoop(echo(), countUp, { seed: 1, onCheckpoint }).pipe(take(4)));
  const second = collect(closedLoop(echo(), countUp, { from, steps: 4 }));
  expect([...first, ...second]).toEqual(collect(closedLoop(echo(), countUp, { seed: 1, steps: 8 })));
});

test('an error in the pipeline stops an endless loop', () => {
  const failing = map(() => {
    throw new Error('broken');
  });
  expect(() => collect(closedLoop(echo(), failing))).toThrow('broken');
});

test('a misspelt option is refused with the nearest name', () => {
  expect(() => closedLoop(echo(), identity, { sead: 1 })).toThrow(
    'closedLoop has no option "sead". The nearest is "seed".',
  );
});

test('a model in place of a plant, or a list in place of a pipeline, is told what to give', () => {
  expect(() => closedLoop({ A: 1, C: 1 }, identity)).toThrow('give one such as linearPlant(model)');
  expect(() => closedLoop(echo(), [identity])).toThrow('The pipeline is a list of 1: give one operator');
});
