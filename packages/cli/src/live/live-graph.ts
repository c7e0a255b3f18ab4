import type { DropOptions } from '@residua/core';
import { type Incident, incidents } from '@residua/detectors';
import { alarmOnSilence } from '@residua/operators';
import { connect, EMPTY, filter, map, merge, type OperatorFunction, pipe } from 'rxjs';
import type { Detected, Detection } from '../detection/detection.js';
import { alignTelemetry, type LiveRow } from './align-telemetry.js';
import type { LiveFlags } from './live-flags.js';
import type { Telemetry } from './read-telemetry.js';

export type LiveFrame = LiveRow & Detected;

export type LiveEvent =
  | { readonly type: 'verdict'; readonly frame: LiveFrame }
  | { readonly type: 'incident'; readonly incident: Incident<LiveFrame> }
  | { readonly type: 'silence'; readonly after: number };

/** The graph of one plant. Its blocks do not depend on what is printed or published, so neither do its checkpoints. */
export function liveGraph(
  detection: Detection,
  flags: LiveFlags & { readonly silence?: number },
  drops: DropOptions,
): OperatorFunction<Telemetry, LiveEvent> {
  const { gap, silence: after } = flags;
  const verdicts = map((frame: LiveFrame): LiveEvent => ({ type: 'verdict', frame }));
  const found = pipe(
    incidents<LiveFrame>({ gap }),
    map((incident): LiveEvent => ({ type: 'incident', incident })),
  );
  const silences =
    after === undefined
      ? () => EMPTY
      : pipe(
          alarmOnSilence({ after }),
          filter(frame => 'silent' in frame),
          map((): LiveEvent => ({ type: 'silence', after })),
        );

  return pipe(
    alignTelemetry(detection, flags, drops),
    detection.graph,
    connect(frames => merge(verdicts(frames), found(frames), silences(frames))),
  );
}
