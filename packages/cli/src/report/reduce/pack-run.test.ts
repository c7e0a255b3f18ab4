import { incidents } from '@residua/detectors';
import fc from 'fast-check';
import { filter, from } from 'rxjs';
import { expect, test } from 'vitest';
import { runs } from '../../../../../test/support/runs.js';
import { unpackIncidents } from '../incident-rows.js';
import { unpackTrace } from '../trace.js';
import { reportHtml } from '../write-report.js';
import { packRun } from './pack-run.js';
import { Recorder } from './recorder.js';

/** Records `rows` frames of `frameAt`, in which channel `i` reads `reading(k, i)`. */
function record(rows, channels, frameAt, reading = () => 0, gap = undefined) {
  const names = Array.from({ length: channels }, (_, i) => `a channel with a rather long name, number ${i}`);
  const line = read => ({ label: 'reading', colour: 0, read });
  const panels = names.map((title, i) => {
    const lines = [line(({ k }) => reading(k, i)), line(() => 0)];
    return { kind: 'channel', title, unit: '', suspect: i, lines };
  });
  const score = { kind: 'score', title: '', unit: '', lines: [line(frame => frame.score)] };
  const recorder = new Recorder({ lanes: [], panels: [score, ...panels] }, { gap });
  for (let k = 0; k < rows; k++) recorder.add(frameAt(k), null);
  recorder.endSource();
  const clock = { kind: 'date', label: '', counter: 'row', sources: [{ name: '', position: 0, first: 1 }] };
  return packRun(recorder, { clock, suspectNames: names, attack: null });
}

const frame = (k, score, suspects) => ({ k, t: 1.6e12 + 60_000 * k, score, alarm: score > 1, suspects });
const bytes = run =>
  Buffer.byteLength(reportHtml({ subject: '', answer: '', context: '', cards: [], sections: [], run }));
const highAt = (trace, k) => unpackTrace(trace)[0].high[Math.floor((k - trace.first) / trace.width)];

test('the listed incidents are those that incidents() finds', () => {
  const row = fc.record({ score: fc.constantFrom(0.5, 0.5, 0.5, 2, 30), t: fc.option(fc.nat()), suspect: fc.nat(2) });
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 200, size: 'max' }), fc.nat(4), (rows, gap) => {
      const frames = rows.map(({ score, t, suspect }, k) => ({ ...frame(k, score, [suspect]), t }));
      const expected = [];
      from(frames)
        .pipe(
          incidents({ gap }),
          filter(({ status }) => status !== 'open'),
        )
        .subscribe(({ id, start, end, peak, suspects }) =>
          expected.push({ id, start: start.k, end: end.k, startTime: start.t, peak: peak.score, suspects }),
        );
      const run = record(frames.length, 3, k => frames[k], undefined, gap);
      expect(unpackIncidents(run.incidents)).toMatchObject(expected);
    }),
    { numRuns: runs(30) },
  );
});

test('a million rows with as many incidents as they can hold take under 5 MB, and keep each and every spike', () => {
  const spikes = [12, 333_336, 999_996];
  const scoreAt = k => (spikes.includes(k) ? 500 : k % 12 === 0 ? 1.23456 : 0.5);
  const run = record(
    1e6,
    12,
    k => frame(k, scoreAt(k), [9, 10, 11]),
    (k, i) => (k === 77_777 * i ? 40 : 1),
  );

  expect(bytes(run)).toBeLessThan(5e6);
  const starts = unpackIncidents(run.incidents).map(({ start }) => start / 12);
  expect(starts).toHaveLength(83_334);
  expect(starts.every((start, i) => start === i)).toBe(true);
  for (let i = 0; i < 12; i++) expect(highAt(run.whole.panels[1 + i], 77_777 * i)).toBe(40);
  for (const k of spikes) {
    expect(highAt(run.whole.panels[0], k)).toBe(500);
    const closeUp = run.details[k / 12 + 1].closeUp.panels[0];
    expect([closeUp.width, highAt(closeUp, k - 1), highAt(closeUp, k)]).toEqual([1, 0.5, 500]);
  }
});

test('500 channels take under 5 MB, keep their spikes, and give the suspects the finest plots', () => {
  const run = record(
    10_000,
    500,
    k => frame(k, k % 100 > 70 ? 5 : 0.5, [321]),
    (k, i) => (k === 19 * i ? 40 : 1),
  );
  expect(bytes(run)).toBeLessThan(5e6);
  for (let i = 0; i < 500; i++) expect(highAt(run.whole.panels[1 + i], 19 * i)).toBe(40);
  expect(run.whole.panels[1 + 321].width).toBeLessThan(run.whole.panels[1].width / 4);
});

test('incidents past the limit of the list are counted, and still drawn', () => {
  const run = record(220_000, 1, k => frame(k, k % 2 ? 2 : 0.5, [0]), undefined, 0);
  expect([run.incidentCount, run.incidents.length]).toEqual([110_000, 100_000]);
  expect(unpackTrace(run.whole.lanes)[1].high.at(-1)).toBe(1);
});
