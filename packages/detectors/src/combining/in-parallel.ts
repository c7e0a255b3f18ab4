import { badFrame, describe, forward, type Judged, judge, ResiduaError, requireFunction } from '@residua/core';
import { map, Observable, type OperatorFunction, Subject } from 'rxjs';
import type { Decision } from './vote.js';

/**
 * Sends each frame down several branches, such as two estimators with a detector each, and adds one verdict for each
 * branch under its name. A branch that gives no answer to a frame at once has judged nothing.
 */
export function inParallel<Frame extends object>(
  branches: Readonly<Record<string, OperatorFunction<NoInfer<Frame>, Decision>>>,
): OperatorFunction<Frame, Frame & Judged> {
  const named = Object.entries(branches ?? {});
  if (named.length === 0) {
    throw new ResiduaError('INVALID_OPTION', 'inParallel needs an object of named branches, such as { fast, slow }.');
  }
  for (const [name, branch] of named) requireFunction(`The branch ${describe(name)}`, branch);

  return source =>
    new Observable<Frame & Judged>(subscriber => {
      const frames = new Subject<Frame>();
      const answers = new Map<string, Decision>();
      for (const [name, branch] of named) {
        const next = (answer: Decision): unknown => answers.set(name, answer);
        branch(frames.asObservable()).subscribe(forward(subscriber, { next, complete: () => undefined }));
      }

      function judged(frame: Frame): Frame & Judged {
        answers.clear();
        // Each branch speaks for itself, and not for the detectors before the fork.
        frames.next('verdicts' in frame ? { ...frame, verdicts: undefined } : frame);
        const joined = Object.assign({}, frame);
        for (const [name] of named) {
          const answer = answers.get(name) ?? { score: null, suspects: [] };
          if (answer.score === undefined) throw badFrame(`inParallel: the branch ${describe(name)} has no detector.`);
          Object.assign(joined, judge(joined, name, answer.score, answer.suspects));
        }
        return joined as Frame & Judged;
      }

      source.pipe(map(judged)).subscribe(subscriber);
    });
}
