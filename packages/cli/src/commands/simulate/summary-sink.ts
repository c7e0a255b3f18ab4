import { type Incident, incidents, Scorecard, type Scores } from '@residua/detectors';
import { type BuiltScenario, type Scenario, type ScenarioFrame, verdictNames } from '@residua/scenarios';
import { filter, map, Subject } from 'rxjs';
import { amount, figure, percent } from '../../terminal/figures.js';
import { print } from '../../terminal/print.js';
import { safeLines, safeText } from '../../terminal/safe-text.js';
import { textTable } from '../../terminal/text-table.js';
import type { FrameSink } from './run-once.js';
import { Timeline } from './timeline.js';

interface Summary {
  readonly seed: number;
  readonly steps: number;
  readonly detectors: readonly ({ readonly detector: string } & Scores)[];
  readonly incidentCount: number;
  readonly incidents: readonly (Omit<Incident, 'peak' | 'suspects'> & {
    readonly peakScore: number | null;
    readonly suspects: string[];
  })[];
}

/** The incidents that are listed. All are counted. */
const LISTED = { text: 10, json: 10_000 };

function verdictText({ events, eventsFound, meanDelay, falsePositives, falseAlarmRate }: Scores): string[] {
  const found = events > 1 ? `caught ${eventsFound} of ${events} attacks` : 'caught the attack';
  const when = meanDelay ? `after ${amount(Number(figure(meanDelay)), 'step')}` : 'at once';
  const attack = meanDelay === null ? 'missed the attack' : `${found} ${when}`;
  const wrong =
    falsePositives === 0
      ? 'no alarm outside it'
      : `${amount(falsePositives, 'alarm')} outside it (${percent(falseAlarmRate)})`;
  return events > 0 ? [attack, wrong] : [`${amount(falsePositives, 'false alarm')} (${percent(falseAlarmRate)})`];
}

function summaryText({ title, description }: Scenario, summary: Summary, timeline: string): string {
  const heading = [title, description].flatMap(line => (line === undefined ? [] : `${safeText(line)}\n`)).join('');
  const verdicts = textTable(
    summary.detectors.map(scores => [`${scores.detector}:`, ...verdictText(scores)]),
    'lll',
  );
  const listed = summary.incidents.map(({ id, start, end, peakScore, suspects }) => {
    const steps = start.k === end.k ? `step ${start.k}` : `steps ${start.k} to ${end.k}`;
    return ['', `${id}.`, steps, `peak score ${figure(peakScore)}`, suspects.slice(0, 3).join(', ')];
  });
  const more = summary.incidentCount > listed.length ? `  and ${summary.incidentCount - listed.length} more\n` : '';
  const count = `${amount(summary.incidentCount, 'incident')} in ${amount(summary.steps, 'step')}, with seed ${summary.seed}.\n`;
  return [heading, timeline, verdicts, count + textTable(listed, 'lrlll') + more].filter(Boolean).join('\n');
}

/** Prints what happened in a run: a timeline, how each detector did, and the incidents. */
export function summarySink(
  scenario: Scenario,
  built: BuiltScenario,
  seed: number,
  format: 'text' | 'json',
): FrameSink {
  const timeline = new Timeline(built);
  const cards: Scorecard[] = [];
  const found: Summary['incidents'][number][] = [];
  const nameOf = (suspect: number): string =>
    built.plant.design ? `stage ${suspect}` : (built.signals.outputs[suspect]?.name ?? `${suspect}`);
  let names: string[] | undefined;
  let incidentCount = 0;

  const frames = new Subject<ScenarioFrame>();
  frames
    .pipe(
      map(({ k, t, alarm, score, suspects }) => ({ k, t, alarm, score, suspects })),
      incidents(),
      filter(({ status }) => status !== 'open' && ++incidentCount <= LISTED[format]),
    )
    .subscribe(({ peak, suspects, ...incident }) =>
      found.push({ ...incident, peakScore: peak.score, suspects: suspects.map(nameOf) }),
    );

  return {
    next(frame) {
      names ??= verdictNames(frame);
      timeline.add(frame, names);
      frames.next(frame);
      frame.verdicts.forEach(({ alarm }, i) => {
        cards[i] ??= new Scorecard();
        cards[i].add(alarm, frame.truth.attacked);
      });
    },
    finish() {
      frames.complete();
      const detectors = cards.map((card, i) => ({ detector: names?.[i] ?? '', ...card.result() }));
      const summary = { seed, steps: built.steps, detectors, incidentCount, incidents: found };
      return print(
        format === 'json' ? `${safeLines(JSON.stringify(summary))}\n` : summaryText(scenario, summary, timeline.text()),
      );
    },
  };
}
