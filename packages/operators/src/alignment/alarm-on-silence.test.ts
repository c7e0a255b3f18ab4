import { alarmOnSilence, incidents, simulatedClock } from 'residua';
import { firstValueFrom, NEVER, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { testOperatorContract } from '../../../../test/support/operator-contract.js';

testOperatorContract('alarmOnSilence', () => alarmOnSilence({ after: 10, clock: simulatedClock() }), [
  { k: 0 },
  { k: 1 },
]);

test('each silence longer than the limit opens one incident, and one of just that length opens none', () => {
  const clock = simulatedClock();
  const source = new Subject<{ k: number; t: number; alarm: boolean }>();
  const events: unknown[] = [];
  source
    .pipe(alarmOnSilence({ after: 100, clock }), incidents({ gap: 0 }))
    .subscribe(({ status, start }) => events.push([status, start.k, start.t, clock.now()]));
  for (const [k, t] of [0, 100, 200, 5000, 5050].entries()) {
    clock.advanceTo(t);
    source.next({ k, t, alarm: false });
  }
  clock.advanceTo(1e9);
  expect(events).toEqual([
    ['open', 2, 301, 301],
    ['closed', 2, 301, 5000],
    ['open', 4, 5151, 5151],
  ]);
});

test('a source that never speaks alarms too, in real time', async () => {
  const silence = await firstValueFrom(NEVER.pipe(alarmOnSilence({ after: 5 })));
  expect(silence).toMatchObject({ silent: true, alarm: true, k: -1, verdicts: [{ detector: 'alarmOnSilence' }] });
  expect(silence.score).toBeGreaterThan(1);
});
