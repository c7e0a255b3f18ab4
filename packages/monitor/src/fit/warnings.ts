import { count, describe } from '@residua/core';
import type { Channel } from '../columns/survey.js';
import type { Calibration } from './calibrate.js';

/** A rate rests on too little where fewer alarms than this are expected of the healthy rows. */
const FEWEST_ALARMS = 5;

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

function listed(names: readonly string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

/** Reasons to distrust a fit, each with what to do about it. */
export function warningsFor(
  channels: readonly Channel[],
  badRows: readonly number[],
  { rows, measuredRate }: Calibration,
  falseAlarmRate: number,
): string[] {
  const warnings: string[] = [];
  const wanted = Math.ceil(Math.max(FEWEST_ALARMS / falseAlarmRate, 5 * channels.length));
  if (rows < 0.95 * wanted) {
    const asked = `a false-alarm rate of ${percent(falseAlarmRate)} on ${count(channels.length, 'channel', 'channels')}`;
    warnings.push(`${rows} healthy rows are too few to vouch for ${asked}. Fit on at least ${wanted}.`);
  }
  if (measuredRate > 2 * falseAlarmRate + 2 / rows) {
    const found = `${percent(measuredRate)} of held-out healthy rows alarmed, where ${percent(falseAlarmRate)} was asked`;
    warnings.push(`${found}: the data are unsteady. Fit on a longer record, with no faults in it.`);
  }
  const trending = channels.filter(channel => channel.trending).map(({ name }) => describe(name));
  if (trending.length > 0 && channels.some(({ role }) => role === 'sensor')) {
    warnings.push(
      `${listed(trending)} went one way all through the record, so the plant had not settled. Columns that looked steady may follow, and would then alarm. Fit on a longer record if you can.`,
    );
  }
  const glitched = channels.filter(({ glitches }) => glitches > 0);
  if (glitched.length > 0) {
    const total = count(
      glitched.reduce((sum, { glitches }) => sum + glitches, 0),
      'reading',
      'readings',
    );
    warnings.push(
      `Left out ${total} far outside the usual range, in ${listed(glitched.map(({ name }) => describe(name)))}. Such readings will alarm.`,
    );
  }
  if (badRows.length > 0) {
    const where = listed(badRows.map(row => String(row + 1)));
    warnings.push(
      `Left out ${count(badRows.length, 'row', 'rows')} far from what the others predict (${where}). Such rows will alarm.`,
    );
  }
  return warnings;
}
