/** How well alarms match labels, frame by frame and with no point adjustment. A ratio of nothing is null. */
export interface Scores {
  readonly frames: number;
  readonly truePositives: number;
  readonly falsePositives: number;
  readonly trueNegatives: number;
  readonly falseNegatives: number;
  readonly precision: number | null;
  readonly recall: number | null;
  readonly f1: number | null;
  /** The share of healthy frames that alarmed. */
  readonly falseAlarmRate: number | null;
  /** The share of attacked frames that did not. */
  readonly missedAlarmRate: number | null;
  /** The number of unbroken runs of attacked frames. */
  readonly events: number;
  /** How many of those had an alarm. */
  readonly eventsFound: number;
  readonly eventRecall: number | null;
  /** Frames from the start of an event to its first alarm, over the events that were found. */
  readonly meanDelay: number | null;
  /** The score S of the BATADAL contest: half for speed, half for the true-positive and true-negative rates. */
  readonly batadal: number | null;
}

/** A scorecard's running counts, as plain data. */
export interface Tally {
  truePositives: number;
  falsePositives: number;
  trueNegatives: number;
  falseNegatives: number;
  events: number;
  eventsFound: number;
  delays: number;
  /** The sum over events of the share of each that was still to come at its first alarm. */
  timeliness: number;
  /** The event under way: its frames so far, and how many came before its first alarm. */
  length: number;
  delay: number | null;
}

export function emptyTally(): Tally {
  const frames = { truePositives: 0, falsePositives: 0, trueNegatives: 0, falseNegatives: 0 };
  return { ...frames, events: 0, eventsFound: 0, delays: 0, timeliness: 0, length: 0, delay: null };
}

function endEvent(tally: Tally): Tally {
  if (tally.length > 0) tally.events++;
  if (tally.delay !== null) {
    tally.eventsFound++;
    tally.delays += tally.delay;
    tally.timeliness += 1 - tally.delay / tally.length;
  }
  tally.length = 0;
  tally.delay = null;
  return tally;
}

export function addToTally(tally: Tally, alarm: boolean, attacked: boolean): void {
  if (attacked) {
    if (alarm) tally.delay ??= tally.length;
    tally.length++;
    tally[alarm ? 'truePositives' : 'falseNegatives']++;
  } else {
    if (tally.length > 0) endEvent(tally);
    tally[alarm ? 'falsePositives' : 'trueNegatives']++;
  }
}

export function scoresOf(tally: Tally): Scores {
  const ratio = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
  const { truePositives, falsePositives, trueNegatives, falseNegatives } = tally;
  const { events, eventsFound, delays, timeliness } = endEvent({ ...tally });
  const [attacked, healthy] = [truePositives + falseNegatives, falsePositives + trueNegatives];
  const classification = (truePositives / attacked + trueNegatives / healthy) / 2;
  return {
    frames: attacked + healthy,
    truePositives,
    falsePositives,
    trueNegatives,
    falseNegatives,
    precision: ratio(truePositives, truePositives + falsePositives),
    recall: ratio(truePositives, attacked),
    f1: ratio(2 * truePositives, truePositives + falsePositives + attacked),
    falseAlarmRate: ratio(falsePositives, healthy),
    missedAlarmRate: ratio(falseNegatives, attacked),
    events,
    eventsFound,
    eventRecall: ratio(eventsFound, events),
    meanDelay: ratio(delays, eventsFound),
    batadal: attacked > 0 && healthy > 0 ? (timeliness / events + classification) / 2 : null,
  };
}

/** Counts alarms against labels by hand, in flat memory. It can pool several runs or files. */
export class Scorecard {
  private readonly tally: Tally = emptyTally();

  add(alarm: boolean, attacked: boolean): void {
    addToTally(this.tally, alarm, attacked);
  }

  /** Says that the next frame starts another run, so that no event spans the two. */
  endRun(): void {
    endEvent(this.tally);
  }

  result(): Scores {
    return scoresOf(this.tally);
  }
}
