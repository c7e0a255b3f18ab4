import type { ConfidenceInterval, DetectorOutcome, StudyCell } from '@residua/scenarios';
import type { Chart, Point, Section, Series } from '../data.js';
import { detectorsOf, families, sweptAxis } from './families.js';

interface Measure {
  readonly name: string;
  readonly axis: string;
  readonly note: string;
  point(outcome: DetectorOutcome): Omit<Point, 'x'> | undefined;
}

const MOST_CHARTS = 24;
const BOUND = 'A hollow point had missed runs, which count as the whole attack, so its true value is higher.';

function pointOf({ value, low, high }: ConfidenceInterval, scale = 1, shift = 0): Omit<Point, 'x'> | undefined {
  const shown = (number: number): number => number * scale + shift;
  if (value === null) return undefined;
  return { y: shown(value), ...(low !== null && high !== null && { yInterval: [shown(low), shown(high)] }) };
}

function delayOf({ delay, missed }: DetectorOutcome, shift = 0): Omit<Point, 'x'> | undefined {
  const point = pointOf(delay, 1, shift);
  return point && { ...point, hollow: missed > 0 };
}

function measures(counter: string): Measure[] {
  const share = (
    name: string,
    axis: string,
    note: string,
    of: (outcome: DetectorOutcome) => ConfidenceInterval,
  ): Measure => ({
    name,
    axis,
    note,
    point: outcome => pointOf(of(outcome), 100),
  });
  const note = `Lower is better; 1 is an alarm on the first attacked ${counter}. ${BOUND}`;
  return [
    { name: 'Run length', axis: `${counter}s to the alarm`, note, point: outcome => delayOf(outcome, 1) },
    share('Attacks caught', 'runs caught (%)', 'Higher is better.', of => of.detectionRate),
    share('False alarms', `healthy ${counter}s alarmed (%)`, 'Lower is better.', of => of.falseAlarmRate),
    share('Right suspect', 'right suspect first (%)', 'Higher is better.', of => of.localisation),
  ];
}

function curve(label: string, colour: number, points: readonly (Point | undefined)[]): Series[] {
  const known = points.filter(point => point !== undefined).sort((a, b) => a.x - b.x);
  return known.length > 0 ? [{ style: 'curve', label, colour, points: known }] : [];
}

/** The charts on one scale, or nothing if they have no difference to show. */
function section(title: string, note: string, all: readonly Chart[]): Section[] {
  const charts = all.filter(chart => chart.series.length > 0);
  const curves = charts.flatMap(chart => chart.series.map(series => series.points));
  const points = curves.flat();
  const differ = (some: readonly Point[]): boolean => some.some(({ y }) => y !== some[0].y);
  if (!(points.length > curves.length ? curves.some(differ) : differ(points))) return [];
  const least = points.reduce((lowest, { y }) => Math.min(lowest, y), Number.POSITIVE_INFINITY);
  const most = points.reduce((highest, { y, yInterval }) => Math.max(highest, yInterval?.[1] ?? y), 0);
  const log = least >= 0.5 && most > 20 * least && !charts[0].y.label.includes('%');
  const include = [log ? Math.min(1, least) : 0, most];
  const figures = charts.map(chart => ({ ...chart, y: { ...chart.y, log, include } }));
  const more = charts.length > MOST_CHARTS ? ` The first ${MOST_CHARTS} of ${charts.length} charts are shown.` : '';
  return [{ title, note: note + more, figures: figures.slice(0, MOST_CHARTS) }];
}

/** Each measure against the swept parameter, with a curve for each detector. */
export function sweepSections(cells: readonly StudyCell[], counter: string): Section[] {
  const detectors = detectorsOf(cells);
  return measures(counter).flatMap(({ name, axis, note, point }) => {
    const charts = families(cells).map(([title, family]): Chart => {
      const { x, places } = sweptAxis(family);
      const pointsOf = (detector: string): (Point | undefined)[] =>
        family.map((cell, i) => {
          const outcome = cell.detectors.find(one => one.detector === detector);
          const height = outcome && point(outcome);
          return height && { x: places[i], ...height };
        });
      const series = detectors.flatMap((of, i) => curve(of, i, pointsOf(of)));
      return { title, x: { ...x, spread: true }, y: { label: axis }, series };
    });
    const against = [...new Set(charts.map(chart => chart.x.label))];
    return section(against.length === 1 ? `${name} against ${against[0]}` : name, note, charts);
  });
}

/** A study of one setting has nothing to run along an axis but the detectors. */
export function comparisonSection(cell: StudyCell, counter: string): Section[] {
  const categories = detectorsOf([cell]);
  const charts = measures(counter).map(({ name, axis, point }): Chart => {
    const series = categories.flatMap((detector, x) => {
      const height = point(cell.detectors[x]);
      return curve(detector, x, [height && { x, ...height }]);
    });
    return { title: name, x: { label: 'detector', categories }, y: { label: axis, include: [0] }, series };
  });
  const figures = charts.filter(chart => chart.series.length > 0);
  return figures.length > 0 ? [{ title: 'The detectors side by side', note: BOUND, figures }] : [];
}

/** What speed costs: a chart for each detector, with a curve for each family. */
export function costSection(cells: readonly StudyCell[], counter: string): Section[] {
  if (new Set(cells.map(cell => cell.cost.value ?? 0)).size < 2) return [];
  const charts = detectorsOf(cells).map((title): Chart => {
    const pointAt = ({ cost, detectors }: StudyCell): Point | undefined => {
      const outcome = detectors.find(one => one.detector === title);
      const [across, up] = [pointOf(cost), outcome && delayOf(outcome)];
      return across && up && { x: across.y, xInterval: across.yInterval, ...up };
    };
    const series = families(cells).flatMap(([name, family], i) => curve(name || title, i, family.map(pointAt)));
    return { title, x: { label: 'control cost of a healthy step' }, y: { label: `delay (${counter}s)` }, series };
  });
  return section('Cost against delay', `Down and to the left is better. ${BOUND}`, charts);
}
