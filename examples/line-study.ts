// Kokhahi and Li's study, at an equal false-alarm rate: how soon each detector alarms, and which stage it names.
import { closedLoop, designLine, glhad, inStageT2, productionLine, stageLikelihood, threeStageLine } from 'residua';
import { count, filter, first } from 'rxjs';

const runs = process.argv.includes('--quick') ? 2 : 500;
const design = designLine(threeStageLine());
const stages = [0, 1, 2, 3];
const snrs = [0.6, 1, 1.4, 2.2, 3, 4];
const runLength = 200;

const likelihood = stageLikelihood(design, { runLength });
const contenders = [
  { name: 'inStageT2', detector: inStageT2(design, { runLength }), from: 0, paper: '39, 31, 43, 53%' },
  { name: 'glhad', detector: glhad(design, { runLength }), from: 0, paper: '77, 84, 76, 64%' },
  { name: 'stageLikelihood', detector: likelihood, from: 0 },
  { name: 'stageLikelihood, attacked after 50 healthy parts', detector: likelihood, from: 50 },
];

/** The mean parts to the first alarm, and the share of those alarms that name each stage. Each run draws a direction. */
function study({ detector, from }: (typeof contenders)[number], stage: number, snr: number) {
  const plant = productionLine(design, { attacks: [{ stage, snr, from }] });
  const result = { parts: 0, named: stages.map(() => 0) };
  for (let run = 0; run < runs; run++) {
    closedLoop(plant, detector, { seed: 4 * run + stage })
      .pipe(first(({ alarm, k }) => alarm && k >= from))
      .subscribe(({ k, suspects }) => {
        result.parts += (k - from + 1) / runs;
        result.named[suspects[0]] += 1 / runs;
      });
  }
  return result;
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const row = (label: string, cells: unknown[]) =>
  console.log(label.padEnd(10) + cells.map(cell => `${cell}`.padStart(15)).join(''));

for (const contender of contenders) {
  const results = stages.map(stage => snrs.map(snr => study(contender, stage, snr)));
  const cells = (chosen: number[]) =>
    snrs.map((_, i) => {
      const parts = mean(chosen.map(stage => results[stage][i].parts));
      return `${parts.toFixed(1)} / ${percent(mean(chosen.map(stage => results[stage][i].named[stage])))}`;
    });
  console.log(`\n${contender.name}: mean parts to the alarm / share that name the right stage`);
  row('SNR', snrs);
  for (const stage of stages) row(`stage ${stage}`, cells([stage]));
  row('all', cells(stages));
  console.log(`At SNR 1.4, the stage named${contender.paper ? ` (the paper's diagonal is ${contender.paper})` : ''}:`);
  row('attacked', stages);
  for (const stage of stages) row(`stage ${stage}`, results[stage][snrs.indexOf(1.4)].named.map(percent));
}

const steps = 400 * runs;
closedLoop(productionLine(design), glhad(design, { runLength, threshold: 'published' }), { steps })
  .pipe(
    filter(({ alarm }) => alarm),
    count(),
  )
  .subscribe(alarms => {
    console.log(
      `\nWith the paper's limit, glhad alarms on ${alarms} of ${steps} healthy parts, not ${steps / runLength}.`,
    );
  });
console.log('On this line each controller can move every state, so glhad sees just what inStageT2 sees.');
console.log("At an equal false-alarm rate they agree, and the paper's lead for GLHAD does not appear.");
