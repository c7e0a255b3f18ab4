import { Scorecard, type Scores } from '@residua/detectors';
import type { BuiltScenario, Scenario, ScenarioFrame } from '@residua/scenarios';
import type { FrameSink } from '../../commands/simulate/run-once.js';
import { amount, duration, figure, percent } from '../../terminal/figures.js';
import type { Clock } from '../clock.js';
import type { Card } from '../data.js';
import { packRun } from '../reduce/pack-run.js';
import { Recorder } from '../reduce/recorder.js';
import type { WriteReport } from '../write-report.js';
import { answer } from './answer.js';
import { detectorNames, scorePlan } from './score-plan.js';
import { setSection } from './set-section.js';
import { simulationPanels, suspectNames } from './simulation-panels.js';

function clockOf({ plant }: BuiltScenario): Clock {
  const sources = [{ name: '', position: 0, first: 0 }];
  return plant.design
    ? { kind: 'none', label: 'part', counter: 'part', sources }
    : { kind: 'elapsed', label: 'time (s)', unit: { ms: 1000, before: '', after: ' s' }, counter: 'step', sources };
}

function detectorCard({ plant }: BuiltScenario, label: string, scores: Scores): Card {
  const { events, eventsFound, meanDelay, falsePositives, falseAlarmRate, recall } = scores;
  const wrong =
    falsePositives === 0 ? 'no false alarms' : `${amount(falsePositives, 'false alarm')} (${percent(falseAlarmRate)})`;
  if (events === 0) return { label, value: wrong, note: 'there was no attack' };
  if (meanDelay === null)
    return { label, value: `Missed ${events > 1 ? 'every' : 'the'} attack`, note: wrong, tone: 'bad' };

  const ms = meanDelay * plant.period;
  const time = ms >= 1000 && ms < 1e6 ? `${figure(ms / 1000)} s` : duration(ms);
  const delay =
    meanDelay === 0 ? 'at once' : `after ${plant.design ? amount(Number(figure(meanDelay)), 'part') : time}`;
  return {
    label,
    value: `Caught ${events > 1 ? `${eventsFound} of ${events}` : 'it'} ${delay}`,
    note: `alarmed for ${percent(recall)} of the attack\n${wrong}`,
    tone: eventsFound === events ? 'good' : 'bad',
  };
}

/** The report of one simulated run. */
export function simulationReport(
  scenario: Scenario,
  built: BuiltScenario,
  seed: number,
  write: WriteReport,
): FrameSink {
  const clock = clockOf(built);
  const sets = setSection(built, clock);
  const targets = new Set<number>();
  let recorder: Recorder<ScenarioFrame> | undefined;
  let detectors: { name: string; card: Scorecard }[] = [];

  return {
    next(frame) {
      if (!recorder) {
        const { lanes, panels } = scorePlan(frame);
        recorder = new Recorder({ lanes, panels: simulationPanels(built, frame, panels) });
        detectors = detectorNames(frame).map(name => ({ name, card: new Scorecard() }));
      }
      const { attacked } = frame.truth;
      recorder.add(frame, attacked);
      sets.add(frame);
      for (const target of frame.truth.targets ?? []) targets.add(target);
      for (const [i, { card }] of detectors.entries()) card.add(frame.verdicts?.[i]?.alarm ?? false, attacked);
    },
    finish() {
      if (!recorder) return;
      recorder.endSource();
      const { rows } = recorder.whole;
      const names = suspectNames(built);
      const attack = targets.size === 1 ? `Attack on ${names[[...targets][0]]}` : 'Attack';
      const labels = { clock, suspectNames: names, attack, tags: { attacked: 'attack', healthy: 'false alarm' } };
      write({
        subject: scenario.title ?? 'A simulation',
        answer: detectors.length > 0 ? answer(recorder.log, rows, labels) : 'This scenario has no detector.',
        context:
          `${scenario.description ?? ''} Simulated for ${amount(rows, clock.counter)}, with seed ${seed}.`.trim(),
        cards: detectors.map(({ name, card }) => detectorCard(built, name, card.result())),
        run: packRun(recorder, labels),
        sections: sets.result(),
      });
    },
  };
}
