import { average, type ConfidenceInterval, pooledRate, proportion, waitingTime } from './confidence.js';
import type { RunRecord } from './measure-run.js';

/** One detector over the runs of one combination of parameters. */
export interface DetectorOutcome {
  /** Its name; `together` is the frame's own alarm, after any vote. */
  readonly detector: string;
  /** The score above which it alarmed: 1, unless the study set an equal false-alarm rate. */
  readonly limit: number;
  /** The attacked runs in which it alarmed during the attack, and those in which it never did. */
  readonly detected: number;
  readonly missed: number;
  readonly detectionRate: ConfidenceInterval;
  /** Attacked frames before the first alarm. A missed run counts with all of them, so then this is a lower bound. */
  readonly delay: ConfidenceInterval;
  /** The share of the frames before the attack that alarmed. */
  readonly falseAlarmRate: ConfidenceInterval;
  /** The mean healthy frames to a first false alarm. Runs with none count for their length; with none at all there is only `low`. */
  readonly runLength: ConfidenceInterval;
  /** Of the first alarms that name a suspect, the share whose first one is attacked. */
  readonly localisation: ConfidenceInterval;
  /** How often each attacked channel or stage led to each first suspect. */
  readonly confusion: readonly { readonly attacked: number; readonly named: number; readonly runs: number }[];
}

/** The runs of one combination of parameters. */
export interface StudyCell {
  readonly variant: string | null;
  /** The values of the swept parameters. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The mean of `xᵀQx + uᵀRu` over the frames before the attack. */
  readonly cost: ConfidenceInterval;
  /** The runs in which the attack made the loop run away. */
  readonly diverged: number;
  readonly detectors: readonly DetectorOutcome[];
}

function confusion(runs: readonly RunRecord[], place: number): DetectorOutcome['confusion'] {
  const pairs = new Map<string, { attacked: number; named: number; runs: number }>();
  for (const { target: attacked, responses } of runs) {
    const { named } = responses[place];
    if (attacked === null || named === null) continue;
    pairs.set(`${attacked} ${named}`, { attacked, named, runs: 1 + (pairs.get(`${attacked} ${named}`)?.runs ?? 0) });
  }
  return [...pairs.values()].sort((a, b) => a.attacked - b.attacked || a.named - b.named);
}

function outcome(runs: readonly RunRecord[], place: number, limit: number): DetectorOutcome {
  const responses = runs.map(run => ({ ...run.responses[place], run }));
  const attacked = responses.filter(({ run }) => run.attacked > 0);
  const detected = attacked.filter(({ delay }) => delay !== null).length;
  const naming = attacked.filter(({ run, named }) => named !== null && run.target !== null);
  const waited = responses.reduce((frames, { firstFalseAlarm, run }) => frames + (firstFalseAlarm ?? run.healthy), 0);
  return {
    detector: runs[0].names[place],
    limit,
    detected,
    missed: attacked.length - detected,
    detectionRate: proportion(detected, attacked.length),
    delay: average(attacked.map(({ delay, run }) => delay ?? run.attacked)),
    falseAlarmRate: pooledRate(
      responses.map(({ falseAlarms }) => falseAlarms),
      runs.map(run => run.healthy),
    ),
    runLength: waitingTime(responses.filter(({ firstFalseAlarm }) => firstFalseAlarm !== null).length, waited),
    localisation: proportion(naming.filter(({ right }) => right).length, naming.length),
    confusion: confusion(runs, place),
  };
}

export function summarise(
  runs: readonly RunRecord[],
  limits: readonly number[] | undefined,
  costed: boolean,
): Omit<StudyCell, 'variant' | 'parameters'> {
  const { names } = runs[0];
  const reported = names.length === 1 ? 0 : runs.every(run => run.single) ? 1 : names.length;
  return {
    cost: average(costed ? runs.filter(run => run.healthy > 0).map(run => run.cost / run.healthy) : []),
    diverged: runs.filter(run => run.diverged).length,
    detectors: names.slice(0, reported).map((_, place) => outcome(runs, place, limits?.[place] ?? 1)),
  };
}
