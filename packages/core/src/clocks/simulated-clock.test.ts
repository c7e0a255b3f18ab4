import fc from 'fast-check';
import { bufferTime, interval, NEVER, take, timeout } from 'rxjs';
import { expect, test } from 'vitest';
import { simulatedClock } from './simulated-clock.js';

test('work runs in the order of its time and then of its scheduling, unless it is cancelled', () => {
  fc.assert(
    fc.property(
      fc.array(fc.record({ delay: fc.nat(20), cancelled: fc.boolean() }), { maxLength: 60, size: 'max' }),
      tasks => {
        const clock = simulatedClock();
        const ran = [];
        const handles = tasks.map(({ delay }, id) => clock.schedule(() => ran.push({ id, delay: clock.now() }), delay));
        for (const [id, handle] of handles.entries()) if (tasks[id].cancelled) handle.unsubscribe();
        clock.advanceTo(15);
        const due = tasks.flatMap(({ delay, cancelled }, id) => (cancelled || delay > 15 ? [] : [{ id, delay }]));
        expect(ran).toEqual(due.sort((a, b) => a.delay - b.delay));
      },
    ),
  );
});

test('RxJS time operators run on it', () => {
  const clock = simulatedClock({ start: 1000 });
  const events = [];
  interval(30, clock)
    .pipe(bufferTime(100, clock), take(2))
    .subscribe(batch => events.push([clock.now(), batch]));
  NEVER.pipe(timeout({ first: 150, scheduler: clock })).subscribe({
    error: error => events.push([clock.now(), error.name]),
  });
  clock.advanceTo(5000);
  expect(events).toEqual([
    [1100, [0, 1, 2]],
    [1150, 'TimeoutError'],
    [1200, [3, 4, 5]],
  ]);
});
