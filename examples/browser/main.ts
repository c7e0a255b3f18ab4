// Joins the page to the loop: clicks go in as streams, and frames come out to be drawn.
import { auditTime, BehaviorSubject, fromEvent, scan, startWith, switchMap } from 'rxjs';
import { chart } from './chart.js';
import { drawPlant } from './draw-plant.js';
import { type Attack, levels, runTank } from './loop.js';
import { remember, type Story, status } from './story.js';

const find = (selector: string) => document.querySelector(selector) as HTMLElement;

const attack$ = new BehaviorSubject<Attack>('none');
for (const button of document.querySelectorAll<HTMLButtonElement>('button[value]')) {
  fromEvent(button, 'click').subscribe(() => attack$.next(button.value as Attack));
  attack$.subscribe(attack => {
    button.disabled = attack !== 'none';
    button.setAttribute('aria-pressed', `${attack === button.value}`);
  });
}

const toggle = find('#watermark') as HTMLInputElement;
const marked$ = new BehaviorSubject(toggle.checked);
fromEvent(toggle, 'change').subscribe(() => marked$.next(toggle.checked));

const drawLevel = chart(
  find('#level'),
  [0, 5, 10, 15, 20],
  [
    { colour: 'real', value: frame => levels(frame, 0).real, style: { width: 3 } },
    { colour: 'shown', value: frame => levels(frame, 0).shown, style: { dash: [8, 5] } },
  ],
);
const drawScores = chart(
  find('#scores'),
  [0, 1, 2],
  [
    { colour: 'passive', value: frame => frame.verdicts[0].score, style: { width: 1 } },
    { colour: 'marked', value: frame => frame.verdicts[1]?.score ?? null },
    { colour: 'limit', value: () => 1, style: { dash: [8, 5] } },
  ],
);

function draw(story: Story): void {
  const { state, headline, detail } = status(story, attack$.value, marked$.value);
  find('#status').dataset.state = state;
  // A screen reader speaks the headline each time it is written.
  if (find('#status strong').textContent !== headline) find('#status strong').textContent = headline;
  find('#status span').textContent = detail;
  drawPlant(story.recent[story.recent.length - 1]);
  drawLevel(story.recent);
  drawScores(story.recent);
}

fromEvent(find('#reset'), 'click')
  .pipe(
    startWith(null),
    switchMap(() => {
      attack$.next('none');
      return runTank(attack$, marked$).pipe(scan(remember, { recent: [] }), auditTime(40));
    }),
  )
  .subscribe(draw);
