import { ResiduaError, requireFinite, requireProbability } from '@residua/core';

/** How often a detector with memory may be wrong. Give one of the two. */
export interface FalseAlarms {
  /** The share of healthy frames that alarm. Such a detector's alarms come in runs, so runs start less often. */
  readonly falseAlarmRate?: number;
  /** The mean number of healthy frames from the start to the first alarm. */
  readonly runLength?: number;
}

const RAREST = 1e-12;
const COMMONEST = 0.1;

/** The rate, or one over the run length, and which of the two it is. */
export function checkFalseAlarms(owner: string, options: FalseAlarms): { rate: number; byRunLength: boolean } {
  const { falseAlarmRate, runLength } = options;
  const byRunLength = runLength !== undefined;
  if (byRunLength === (falseAlarmRate !== undefined)) {
    throw new ResiduaError('INVALID_OPTION', `${owner} needs either falseAlarmRate or runLength, and not both.`);
  }
  const rate = byRunLength
    ? 1 / requireFinite('runLength', runLength)
    : requireProbability('falseAlarmRate', falseAlarmRate);
  if (rate < RAREST || rate > COMMONEST) {
    const problem = byRunLength
      ? `runLength is ${runLength}: it must be from 10 to 1e12`
      : `falseAlarmRate is ${rate}: it must be from ${RAREST} to ${COMMONEST}`;
    throw new ResiduaError('INVALID_OPTION', `${problem}.`);
  }
  return { rate, byRunLength };
}
