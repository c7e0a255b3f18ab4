// Runs a scenario file once, then as a study: how small a bias does each detector find, and how soon?
import { type ConfidenceInterval, readScenario, simulate, study } from 'residua';
import { first } from 'rxjs';
import file from './scenario-study.json' with { type: 'json' };

const scenario = readScenario(file);
console.log(scenario.title);

simulate(scenario, { seed: 1 })
  .pipe(first(frame => frame.truth.attacked && frame.alarm === true))
  .subscribe(({ k }) => console.log(`In one run, the bias that starts at step 100 is found at step ${k}.\n`));

// The file's `study` says what to sweep. Options given here take its place.
const { runs, cells } = await study(scenario, process.argv.includes('--quick') ? { runs: 10 } : {});

const row = (...columns: string[]): void =>
  console.log(
    columns
      .map(text => text.padEnd(12))
      .join('')
      .trimEnd(),
  );
const interval = ({ value, low, high }: ConfidenceInterval): string =>
  `${value?.toFixed(1)} (${low?.toFixed(1)} to ${high?.toFixed(1)})`;

row('bias', 'detector', 'found', 'steps to the alarm, with a 95% interval; a miss counts as 100');
for (const { parameters, detectors } of cells) {
  for (const { detector, detected, delay } of detectors) {
    row(`${parameters['attackers[0].bias']} °C`, detector, `${detected}/${runs}`, interval(delay));
  }
}
