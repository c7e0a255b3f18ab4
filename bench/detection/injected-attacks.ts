import {
  type Attacker,
  biasAttack,
  freezeAttack,
  monitor,
  noiseAttack,
  rampAttack,
  replayAttack,
  scaleAttack,
} from 'residua';
import { from, identity, map, type Observable, type OperatorFunction } from 'rxjs';
import { framesOf, slice, type Trial, tableOf } from './data-sets.js';
import { modelOf } from './judges.js';
import { fitPca } from './pca.js';

/** Each case is a stretch of healthy rows, with the attack on the later part. */
const [BEFORE, DURING] = [100, 80];

/** Each channel is attacked in as many stretches as make about this many cases. */
const CASES = 48;

type Frame = { readonly y: readonly number[]; readonly t?: number | null };
type Verdict = { readonly alarm: boolean; readonly suspects: readonly number[] };

/** Makes an attacker for one channel, given that channel's healthy standard deviation. */
type Injection = (window: { from: number; channels: number[] }, sigma: number) => Attacker | typeof identity;

export const INJECTIONS: Readonly<Record<string, Injection>> = {
  none: () => identity,
  'bias 0.5σ': (window, sigma) => biasAttack({ ...window, bias: 0.5 * sigma }),
  'bias 1σ': (window, sigma) => biasAttack({ ...window, bias: -sigma }),
  'bias 3σ': (window, sigma) => biasAttack({ ...window, bias: 3 * sigma }),
  'ramp to 2σ': (window, sigma) => rampAttack({ ...window, slope: (2 * sigma) / DURING }),
  'ramp to 6σ': (window, sigma) => rampAttack({ ...window, slope: (-6 * sigma) / DURING }),
  'scale 1.02': window => scaleAttack({ ...window, factor: 1.02 }),
  'scale 1.1': window => scaleAttack({ ...window, factor: 1.1 }),
  'noise 1σ': (window, sigma) => noiseAttack({ ...window, deviation: sigma, seed: window.channels[0] }),
  freeze: window => freezeAttack(window),
  replay: window => replayAttack({ ...window, record: [10, 10 + DURING] }),
};

export interface Outcome {
  /** The share of cases in which a tenth of the attacked rows alarmed. One row would too often be luck. */
  readonly found: number;
  /** The share of all attacked rows that alarmed. */
  readonly rows: number;
  /** Over the cases found: the median rows to the first alarm, and how often the channel was named first most often. */
  readonly delay: number;
  readonly located: number;
}

function summarise(cases: readonly { channel: number; verdicts: Verdict[] }[]): Outcome {
  const alarms = ({ verdicts }: { verdicts: Verdict[] }): number => verdicts.filter(({ alarm }) => alarm).length;
  const found = cases.filter(each => alarms(each) >= DURING / 10);
  const delays = found.map(({ verdicts }) => verdicts.findIndex(({ alarm }) => alarm)).sort((a, b) => a - b);
  const located = found.filter(({ channel, verdicts }) => {
    const votes = new Map<number, number>();
    for (const { alarm, suspects } of verdicts) if (alarm) votes.set(suspects[0], (votes.get(suspects[0]) ?? 0) + 1);
    return votes.get(channel) === Math.max(...votes.values());
  });
  return {
    found: found.length / cases.length,
    rows: cases.reduce((sum, each) => sum + alarms(each), 0) / (cases.length * DURING),
    delay: delays[delays.length >> 1] ?? Number.NaN,
    located: located.length / found.length,
  };
}

/** Attacks each analogue channel of rows that are healthy and were not fitted on: those of `judged` from `start` to `end`. */
export async function inject(
  trial: Trial,
  start: number,
  end?: number,
): Promise<(injection: Injection) => { monitor: Outcome; pca: Outcome }> {
  const model = await modelOf(trial);
  const healthy = framesOf(slice(await tableOf(trial.healthy), 0, trial.healthyRows), model.channels).map(({ y }) => y);
  const frames = framesOf(slice(await tableOf(trial.judged), start, end), model.channels);
  const analogue = model.columns.filter(({ role }) => role === 'sensor' || role === 'drifting');
  const channels = analogue.map(({ name }) => model.channels.indexOf(name));
  const sigmas = model.channels.map((_, j) => {
    const mean = healthy.reduce((sum, y) => sum + y[j], 0) / healthy.length;
    return Math.sqrt(healthy.reduce((sum, y) => sum + (y[j] - mean) ** 2, 0) / healthy.length);
  });
  const baseline = fitPca(healthy, 0.01);
  const detectors = { monitor: monitor(model), pca: map(({ y }: Frame) => baseline(y)) };

  function outcome(injection: Injection, detector: OperatorFunction<Frame, Verdict>): Outcome {
    const count = channels.length * Math.ceil(CASES / channels.length);
    return summarise(
      Array.from({ length: count }, (_, i) => {
        const channel = channels[i % channels.length];
        const first = Math.floor((i * (frames.length - BEFORE - DURING)) / count);
        const attack = injection({ from: BEFORE, channels: [channel] }, sigmas[channel]) as (
          source: Observable<Frame>,
        ) => Observable<Frame>;
        const verdicts: Verdict[] = [];
        from(frames.slice(first, first + BEFORE + DURING))
          .pipe(attack, detector)
          .subscribe(verdict => verdicts.push(verdict));
        return { channel, verdicts: verdicts.slice(BEFORE) };
      }),
    );
  }
  return injection => ({ monitor: outcome(injection, detectors.monitor), pca: outcome(injection, detectors.pca) });
}
