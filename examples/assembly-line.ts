// A door line with unequal stages, whose readings arrive stage by stage: join them by part, and name the false gauge.
import { closedLoop, designLine, incidents, joinParts, productionLine, stageLikelihood } from 'residua';
import { identity, mergeMap, tap, toArray } from 'rxjs';

// States are deviations from the drawing, in mm.
const names = ['blank', 'press', 'weld', 'oven', 'hang'];
// biome-ignore format: one matrix a line
const design = designLine({
  // Length and width, gauged along both and across the diagonal.
  entry: { mean: [0, 0], W: 0.09, C: [[1, 0], [0, 1], [0.8, 0.6]], V: 0.01 },
  stages: [
    { // Length, width and flange. The press can correct the width and the flange.
      A: [[1, 0], [0, 0.9], [0.2, 0.3]], B: [[0, 0], [1, 0], [0.2, 1]], R: 0.1, W: 0.01,
      C: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], V: 0.01,
    },
    { // A hinge is welded on, and its place is a fourth state.
      A: [[1, 0, 0], [0, 1, 0.1], [0, 0, 0.8], [0.5, 0, 0.4]], B: [[0], [0], [0.1], [1]], R: 0.1, W: 0.02,
      C: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 0, 0, -1]], V: 0.02,
    },
    { A: 1, W: 0.005 }, // The oven measures and corrects nothing.
    { // Gap and flushness on the car, set with a shim.
      A: [[-0.5, 0, 0, 1], [0, 0.3, 0.8, 0]], B: [[1], [0]], R: 0.1, W: 0.01, reference: [0.1, 0],
      C: [[1, 0], [0, 1]], V: 0.005,
    },
  ],
});
console.log(`Sensors: ${design.sensors.join(', ')}. Stages that look alike: ${design.indistinguishable.length} pairs.`);

// From door 300 the weld cell reads the hinge 0.3 mm too far out, on both of its gauges.
const plant = productionLine(design, {
  period: 30_000,
  attacks: [{ stage: 2, bias: [0, 0, 0, 0.3, -0.3], from: 300 }],
});

// What the stations would send. A door takes 2 minutes a stage, and every 150th misses its last gauge.
const readings = closedLoop(plant, identity, { steps: 400, seed: 1 }).pipe(
  mergeMap(({ k, t, y }) => {
    const left = [...y];
    return design.sensors
      .map((size, stage) => ({ part: `door ${k}`, stage, y: left.splice(0, size), t: t + 120_000 * stage }))
      .filter(({ stage }) => stage < 4 || k % 150 !== 149);
  }),
  toArray(),
  mergeMap(all => all.sort((a, b) => a.t - b.t)),
);

readings
  .pipe(
    joinParts(design, { timeout: 600_000 }),
    tap(({ part, ended, missingStages }) => {
      if (ended !== 'finished') console.log(`${part}: ${ended}, judged without ${missingStages.map(k => names[k])}.`);
    }),
    stageLikelihood(design, { runLength: 10_000 }),
    incidents({ gap: 10 }),
  )
  .subscribe(({ status, alarms, peak: { frame } }) => {
    const found = frame.biases.map(
      ({ suspect, bias }) => `${names[suspect]} is off by ${bias.map(mm => mm.toFixed(2)).join(', ')} mm`,
    );
    console.log(`Incident ${status}, ${alarms} alarmed; at ${frame.part}: ${found.join('; ')}.`);
  });
