import { ResiduaError } from '@residua/core';
import { noticeLog } from '../../detection/notices.js';
import type { LiveEvent } from '../../live/live-graph.js';
import { EXIT } from '../../terminal/exit-status.js';
import { amount } from '../../terminal/figures.js';
import { note, warn } from '../../terminal/messages.js';
import type { WatchFlags } from './declare.js';

/** Counts what a run has seen, for its last words and its exit status. */
export function tally({ topic, failOnAlarm }: WatchFlags): { add(event: LiveEvent): void; finish(): void } {
  const notices = noticeLog(topic ?? 'standard input');
  let [samples, judged, incidents] = [0, 0, 0];

  return {
    add(event) {
      if (event.type === 'verdict') {
        samples++;
        if (event.frame.score !== null) judged++;
        notices.add(event.frame);
      } else if (event.type === 'incident' && event.incident.status === 'open') incidents++;
      const alarm = event.type === 'verdict' ? event.frame.alarm : event.type === 'silence';
      if (alarm && failOnAlarm) process.exitCode = EXIT.alarm;
    },
    finish() {
      notices.finish();
      note(`${amount(incidents, 'incident')} in ${amount(samples, 'sample')}.`);
      if (judged > 0) return;
      if (failOnAlarm && !process.exitCode) {
        throw new ResiduaError('TOO_FEW_ROWS', '--fail-on-alarm cannot pass a run with no sample to judge.');
      }
      warn('No sample could be judged, so that the lack of alarms means nothing.');
    },
  };
}
