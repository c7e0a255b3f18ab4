import fc from 'fast-check';
import {
  chiSquare,
  cusum,
  incidents,
  kalmanFilter,
  mewma,
  persist,
  Random,
  tooQuiet,
  windowedChiSquare,
} from 'residua';
import { mergeMap, of, pipe } from 'rxjs';
import { expect, test } from 'vitest';
import { through } from '../../../../test/support/collect.js';
import { runs } from '../../../../test/support/runs.js';
import { checkpointed } from './checkpointed.js';
import stored from './fixtures/checkpoint-v1.json' with { type: 'json' };

const model = {
  A: [
    [0.9, 0.1],
    [0, 0.8],
  ],
  C: 1,
  W: 0.1,
  V: [
    [1, 0.3],
    [0.3, 1],
  ],
};
const falseAlarmRate = 0.05;
const graph = (changes = {}) =>
  pipe(
    kalmanFilter({ ...model, ...changes }),
    chiSquare({ falseAlarmRate }),
    windowedChiSquare({ window: 4, falseAlarmRate }),
    mewma({ falseAlarmRate }),
    cusum({ falseAlarmRate }),
    tooQuiet({ window: 3, falseAlarmRate }),
    persist({ atLeast: 2, window: 3 }),
  );

const random = new Random(1);
const log = Array.from({ length: 200 }, (_, k) => ({
  y: [k === 150 ? null : random.gaussian(), random.gaussian() + (k > 25 ? 4 : 0)],
}));

function run(operator, frames, from) {
  let checkpoint;
  const onCheckpoint = saved => {
    checkpoint = JSON.parse(JSON.stringify(saved));
  };
  const output = through(checkpointed(operator, { from, onCheckpoint }), frames);
  return { output, checkpoint };
}

test('a graph that is cut anywhere resumes with identical output', () => {
  const [first, second] = [graph(), graph()];
  const whole = through(first, log);
  fc.assert(
    fc.property(fc.nat(log.length), cut => {
      const { output, checkpoint } = run(first, log.slice(0, cut));
      expect([...output, ...run(second, log.slice(cut), checkpoint).output]).toEqual(whole);
    }),
    { numRuns: runs(15) },
  );
});

test('a checkpoint of format version 1 still resumes', () => {
  const summary = ({ id, status, start, end, alarms, peak }) => ({
    id,
    status,
    start,
    end,
    alarms,
    score: peak.score.toPrecision(9),
  });
  const resumed = run(pipe(graph(), incidents()), log.slice(30), stored).output.map(summary);
  const whole = through(pipe(graph(), incidents()), log).map(summary);
  expect(resumed[0]).toMatchObject({ start: { k: expect.toSatisfy(k => k < 30) } });
  expect(resumed).toEqual(whole.slice(-resumed.length));
});

test('checkpoints come as often as asked, and at the end', () => {
  let saves = 0;
  through(checkpointed(graph(), { every: 4, onCheckpoint: () => saves++ }), log.slice(0, 10));
  expect(saves).toBe(3);
});

const good = () => run(graph(), log.slice(0, 5)).checkpoint;

test.each([
  [
    'another model',
    () => graph({ W: 0.2 }),
    good,
    'CHECKPOINT_MISMATCH',
    /another model or other settings for kalmanFilter/,
  ],
  [
    'a shorter graph',
    () => persist({ atLeast: 2, window: 3 }),
    good,
    'CHECKPOINT_MISMATCH',
    /"tooQuiet", which this lacks/,
  ],
  ['a longer graph', () => pipe(graph(), incidents()), good, 'CHECKPOINT_MISMATCH', /another graph/],
  ['a newer format', graph, () => ({ ...good(), version: 2 }), 'NEWER_FORMAT', /upgrade residua/],
  ['other data', graph, () => ({ A: 1 }), 'INVALID_CHECKPOINT', /not a residua checkpoint/],
  [
    'a changed number',
    graph,
    () => JSON.parse(JSON.stringify(good()).replace('"seen":5', '"seen":6')),
    'INVALID_CHECKPOINT',
    /tooQuiet fails its checksum/,
  ],
])('a checkpoint is refused for %s', (_, make, checkpoint, code, message) => {
  expect(() => run(make(), log, checkpoint())).toThrow(
    expect.objectContaining({ code, message: expect.stringMatching(message) }),
  );
});

test('a graph that starts blocks on the way says that it cannot be saved', () => {
  const late = mergeMap(frame => of(frame).pipe(kalmanFilter(model)));
  expect(() => run(late, log.slice(0, 2))).toThrow('kalmanFilter started in the middle of the stream');
});
