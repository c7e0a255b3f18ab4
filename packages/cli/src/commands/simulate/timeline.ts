import type { BuiltScenario, ScenarioFrame } from '@residua/scenarios';
import { span } from '../../terminal/figures.js';
import { textTable } from '../../terminal/text-table.js';

const WIDTH = 50;
const BARS = '▁▂▃▄▅▆▇█';

/** A run in a few lines of text. Each character stands for an equal share of its steps. */
export class Timeline {
  private readonly slices: number;
  private readonly marks: Map<string, boolean[]> = new Map();
  /** For each output, the sums over each slice of the honest readings and of those received. */
  private readonly sums: { honest: number[]; shown: number[]; seen: number[]; steps: number[] }[];

  constructor(private readonly built: BuiltScenario) {
    this.slices = Math.min(WIDTH, built.steps);
    const blank = (): number[] => new Array<number>(this.slices).fill(0);
    this.sums = built.signals.outputs.map(() => ({ honest: blank(), shown: blank(), seen: blank(), steps: blank() }));
  }

  add({ k, y, truth, verdicts }: ScenarioFrame, names: readonly string[]): void {
    const slice = Math.floor((k * this.slices) / this.built.steps);
    this.mark('attack', slice, truth.attacked);
    for (const [i, { alarm }] of verdicts.entries()) this.mark(`${names[i]} alarms`, slice, alarm);
    this.sums.forEach(({ honest, shown, seen, steps }, i) => {
      honest[slice] += truth.y[i];
      steps[slice]++;
      if (!Number.isFinite(y[i])) return;
      shown[slice] += y[i];
      seen[slice]++;
    });
  }

  text(): string {
    const marks = [...this.marks].map(([label, on]) => [label, Array.from(on, one => (one ? '█' : '·')).join('')]);
    const last = `${this.built.steps - 1}`;
    return textTable([...this.readings(), ...marks, ['step', `0${last.padStart(this.slices - 1)}`]], 'lll');
  }

  private mark(label: string, slice: number, on: boolean): void {
    const row = this.marks.get(label) ?? [];
    row[slice] ||= on;
    this.marks.set(label, row);
  }

  /** The output that lies most, as received and as it really was. */
  private readings(): string[][] {
    const lines = this.sums.map(({ honest, shown, seen, steps }, i) => {
      const [real, read] = [honest.map((sum, at) => sum / steps[at]), shown.map((sum, at) => sum / seen[at])];
      const all = [...real, ...read].filter(Number.isFinite);
      const [least, most] = [Math.min(...all), Math.max(...all)];
      const lie = Math.max(0, ...real.map((value, at) => Math.abs(value - read[at]) || 0));
      return { signal: this.built.signals.outputs[i], real, read, least, most, lie };
    });
    if (lines.length === 0) return [];
    const { signal, real, read, least, most } = lines.reduce((a, b) => (b.lie > a.lie ? b : a));
    const bars = (values: number[]): string =>
      values.map(value => BARS[Math.round((7 * (value - least)) / (most - least || 1))] ?? ' ').join('');
    const range = `${span(least + signal.offset, most + signal.offset)} ${signal.unit}`;
    return [
      [`${signal.name} reads`, bars(read)],
      ['the truth', bars(real), range],
    ];
  }
}
