import { type Frame, levels, tank } from './loop.js';

/** The tanks are drawn in cm, downwards from the brim. */
const BRIM = 20;
const DRY = 0.3;

function write(element: Element | null, text: string): void {
  if (element) element.textContent = text;
}

/** Sets the water, the sensors' marks and the pumps of the drawing in index.html. */
export function drawPlant(frame: Frame): void {
  document.querySelectorAll('.tank').forEach((drawing, i) => {
    const { real, shown } = levels(frame, i);
    drawing.querySelector('rect')?.setAttribute('y', `${BRIM - real}`);
    drawing.classList.toggle('off', real < DRY);
    if (shown === null) return;
    drawing.querySelector('.mark')?.setAttribute('d', `M0 ${BRIM - Math.min(shown, BRIM)}H1`);
    write(drawing.querySelector('.real'), `true ${real.toFixed(1)} cm`);
    write(drawing.querySelector('.shown'), `shown ${shown.toFixed(1)} cm`);
  });

  document.querySelectorAll('.pump').forEach((drawing, i) => {
    const volts = tank.operatingPoint.input[i] + frame.truth.u[i];
    drawing.classList.toggle('off', volts <= 0);
    write(drawing.querySelector('.value'), volts > 0 ? `${volts.toFixed(1)} V` : 'off');
  });
}
