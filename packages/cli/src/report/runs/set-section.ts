import { Zonotope } from '@residua/math';
import type { BuiltScenario, ScenarioFrame } from '@residua/scenarios';
import { type Clock, momentText } from '../clock.js';
import type { Section } from '../data.js';
import { Plane } from './plane.js';

const planar = (set: unknown): set is Zonotope => set instanceof Zonotope && set.dimension >= 2;

/** Follows the residual and the zonotopic watermark in their sets, where a scenario has them. */
export function setSection(
  built: BuiltScenario,
  clock: Clock,
): { add(frame: ScenarioFrame): void; result(): Section[] } {
  const [residuals, signals] = [new Plane(), new Plane()];
  const signalSet = (built.watermark as { signalSet?: unknown } | undefined)?.signalSet;
  let residualSet: Zonotope | undefined;

  return {
    add(frame) {
      const { k, t, truth, residual, alarm } = frame;
      if (residual && planar(frame.residualSet)) {
        residualSet = frame.residualSet;
        residuals.add(residual, truth.attacked);
        if (alarm && !residuals.left && residual.every(Number.isFinite) && !residualSet.contains(residual)) {
          residuals.leave(residualSet, `outside at ${momentText(clock, k, t)}`);
        }
      }
      if (!planar(signalSet)) return;
      const outside = (frame.signalGauge as number) > 1;
      // After the first point outside, the signal is switched off.
      if (!outside || !signals.left) signals.add(frame.signal as number[], truth.attacked);
      if (outside) signals.leave(signalSet, `outside at ${momentText(clock, k, t)}`);
    },
    result() {
      const figures = [];
      if (residualSet) {
        const title = `The residual ${residuals.left ? 'leaves its set' : 'raises no alarm'}`;
        figures.push(residuals.chart(title, residualSet, built.signals.outputs));
      }
      if (planar(signalSet)) {
        const title = `The watermark ${signals.left ? 'leaves' : 'stays in'} its set`;
        figures.push(signals.chart(title, signalSet, built.signals.inputs));
      }
      const note =
        'Noise within its bounds cannot leave the shaded set, so a point outside proves that something is wrong. The residual is the reading less what was expected.';
      return figures.length > 0 ? [{ title: 'Inside or outside the healthy set', note, figures }] : [];
    },
  };
}
