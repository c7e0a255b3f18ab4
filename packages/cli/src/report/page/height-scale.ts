import type uPlot from 'uplot';
import type { Panel } from '../data.js';
import type { Extremes } from '../trace.js';
import { axis, logTicks, tickLabels } from './canvas.js';
import { Y_AXIS } from './linked-plot.js';

/** Above this, a score's axis turns logarithmic, so that the limit stays in sight. */
const LINEAR_SCORES = 10;
/** The share of expected values, at either end, that may run off the plot. */
const WILD = 0.03;
const LONGEST_TICK = 6;

/** A wild prediction must not flatten the readings. This is how far the axis may go for one. */
function reach({ lines }: Panel, series: readonly Extremes[]): [number, number] {
  const ends = series.flatMap(({ low, high }, i) => {
    const [lows, highs] = [low, high].map(values => values.filter(Number.isFinite).sort());
    const skipped = lines[i].colour === 'expected' ? Math.floor(WILD * lows.length) : 0;
    return lows.length > 0 ? [lows[skipped], highs[highs.length - 1 - skipped]] : [];
  });
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const margin = (most - least) / 4 || Number.POSITIVE_INFINITY;
  return [least - margin, most + margin];
}

/** Where the ticks of a large and steady reading are too long, they count from the lowest, which joins the title. */
function heightAxis(unit: string): uPlot.Axis {
  let title = unit;
  function values(plot: uPlot, ticks: number[]): string[] {
    const labels = tickLabels(plot, ticks);
    const steady = Math.abs(ticks[0]) > 10 * (ticks[ticks.length - 1] - ticks[0]);
    const shifted = steady && labels.some(label => label.length > LONGEST_TICK);
    title = shifted ? `${Number(ticks[0].toPrecision(14))} +` : unit;
    return shifted
      ? tickLabels(
          plot,
          ticks.map(tick => Number((tick - ticks[0]).toPrecision(3))),
        )
      : labels;
  }
  return axis(unit, { ...Y_AXIS, label: () => title, space: 22, values });
}

/** The vertical scale of a panel, which fits what is in view. `series` are those of the whole run. */
export function heightScale(panel: Panel, series: readonly Extremes[]): [uPlot.Scale, uPlot.Axis] {
  const plain = heightAxis(panel.unit);
  if (panel.kind !== 'score') {
    const [floor, ceiling] = reach(panel, series);
    const range: uPlot.Range.Function = (_, lowest, highest) => {
      if (lowest === null) return [0, 1];
      const [least, most] = [lowest, highest].map(end => Math.max(floor, Math.min(end, ceiling)));
      const margin = Math.max((most - least) / 10, Math.abs(most) * 1e-9) || 1;
      return [least - margin, most + margin];
    };
    return [{ range }, plain];
  }
  const range: uPlot.Range.Function = (_, least, most) => [Math.min(0, least ?? 0), Math.max(1.4, 1.2 * (most ?? 0))];
  if (!series.some(({ high }) => high.some(score => score > LINEAR_SCORES))) return [{ range }, plain];
  const splits: uPlot.Axis.Splits = (_plot, _axis, _least, most) =>
    most > 1e6 ? logTicks(most) : [0, ...logTicks(most)];
  return [
    { range, distr: 4, asinh: 0.5 },
    { ...plain, splits, filter: (_, ticks) => ticks },
  ];
}
