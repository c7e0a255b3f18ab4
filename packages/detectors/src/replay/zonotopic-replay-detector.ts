import { badFrame, checkOptions, type FrameOperator, judge, lift } from '@residua/core';
import { type Tested, tested } from '../statistics/tested.js';
import { commandEcho, type EchoOptions } from './command-echo.js';

interface Gauged {
  readonly signalGauge: number;
  readonly echoed: boolean | null;
}

/** Ten misses in a row. A `u` that is the command never misses, so the test's promise stands. */
const ECHO_LIMIT = 22;

/** Alarms when the signal of `zonotopicWatermark` leaves its set, which it never does while noise is within bounds. */
export function zonotopicReplayDetector(options: EchoOptions = {}): FrameOperator<Gauged, Tested> {
  const echo = commandEcho(checkOptions('zonotopicReplayDetector', options, ['echo']), ECHO_LIMIT);
  const test = lift({
    name: 'zonotopicReplayDetector',
    init: () => null,
    step(_state, frame: Gauged): Tested {
      const gauge = frame.signalGauge;
      if (typeof gauge !== 'number') throw badFrame('there is no signalGauge: put zonotopicWatermark before it.');
      return tested(judge(frame, 'zonotopicReplayDetector', gauge), gauge);
    },
  });
  return source => test(echo(source));
}
