import uPlot from 'uplot';
import type { Point, Series } from '../data.js';
import { colour } from './theme.js';

/** Each curve has a shape as well as a colour: a circle, a square, a triangle, a diamond. */
export const SHAPES = ['●', '■', '▲', '◆'];
const CORNERS = [
  [24, 0, 1],
  [4, Math.PI / 4, 1.2],
  [3, -Math.PI / 2, 1.35],
  [4, 0, 1.3],
];

function trace(context: CanvasRenderingContext2D, places: readonly (readonly number[])[]): void {
  context.beginPath();
  for (const [x, y] of places) context.lineTo(x, y);
}

function marker(context: CanvasRenderingContext2D, [x, y]: readonly number[], shape: number, radius: number): void {
  const [corners, turn, scale] = CORNERS[shape % CORNERS.length];
  const reach = radius * scale * uPlot.pxRatio;
  const angles = Array.from({ length: corners }, (_, i) => turn + (2 * Math.PI * i) / corners);
  trace(
    context,
    angles.map(angle => [x + reach * Math.cos(angle), y + reach * Math.sin(angle)]),
  );
  context.closePath();
}

/** Draws a series. `shift` moves it sideways by some pixels, so that equal points do not hide each other. */
export function drawSeries(plot: uPlot, { style, points, colour: tint }: Series, shift: number): void {
  const { ctx: context } = plot;
  const at = ({ x, y }: Point): number[] => [
    plot.valToPos(x, 'x', true) + shift * uPlot.pxRatio,
    plot.valToPos(Math.max(y, plot.scales.y.min ?? y), 'y', true),
  ];
  const [ink, paper] = [colour(tint), colour('paper')];
  const lineWidth = (style === 'path' ? 1 : style === 'ring' ? 2.5 : 1.75) * uPlot.pxRatio;
  Object.assign(context, { strokeStyle: ink, fillStyle: ink, lineWidth, lineJoin: 'round', globalAlpha: 1 });

  if (style === 'cloud' || style === 'ring') {
    context.globalAlpha = style === 'cloud' ? 0.6 : 1;
    for (const point of points) {
      marker(context, at(point), 0, style === 'cloud' ? 1.75 : 6);
      context[style === 'cloud' ? 'fill' : 'stroke']();
    }
    return;
  }
  trace(context, points.map(at));
  if (style === 'region') context.closePath();
  context.stroke();
  context.fillStyle = `${ink}22`;
  if (style === 'region') context.fill();
  if (style !== 'curve') return;

  for (const point of points) {
    const { x, y, xInterval = [], yInterval = [], hollow } = point;
    context.lineWidth = uPlot.pxRatio;
    for (const ends of [xInterval.map(end => ({ x: end, y })), yInterval.map(end => ({ x, y: end }))]) {
      trace(context, ends.map(at));
      context.stroke();
    }
    Object.assign(context, { fillStyle: hollow ? paper : ink, lineWidth });
    marker(context, at(point), typeof tint === 'number' ? tint : 0, 3);
    context.fill();
    context.stroke();
  }
}
