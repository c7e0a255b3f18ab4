// Estimators whose equations are right, with one mistake each in how they meet the stream.
import { lift, type Simulated } from '@residua/core';
import { concatMap, defer, map, pipe, tap, toArray } from 'rxjs';
import { fromFilter } from '../from-filter.js';
import type { EstimatorOutput } from '../properties/claims.js';
import type { GaussianFactory } from '../properties/suite.js';
import { column, factoryOf, TextbookFilter } from './textbook-filter.fixture.js';

type Factory = GaussianFactory<EstimatorOutput>;

const sound = factoryOf(TextbookFilter);

export const sharedState: Factory = (model, { initial }) => {
  const filter = new TextbookFilter(model, initial);
  return fromFilter(
    () => filter,
    () => filter.read(),
  );
};

/** Left over from debugging. */
export const startsFromTruth: Factory = (model, options) =>
  pipe(
    sound(model, options),
    map((frame, step) => {
      const { truth } = frame as Partial<Simulated>;
      return step === 0 && truth?.state ? { ...frame, estimate: truth.state } : frame;
    }),
  );

/** Fills a gap from the next reading, as a script for whole logs would. */
export const looksAhead: Factory = (model, options) =>
  pipe(
    toArray(),
    concatMap(frames =>
      frames.map((frame, k) => ({
        ...frame,
        y: frame.y.map((y, i) => (Number.isNaN(y) ? (frames[k + 1]?.y[i] ?? y) : y)),
      })),
    ),
    sound(model, options),
  );

export const overwritesReadings: Factory = (model, options) =>
  pipe(
    sound(model, options),
    tap(frame => (frame as Partial<Simulated>).y?.splice(0, model.C.length, ...Array.from(frame.residual ?? []))),
  );

export const reusesItsBuffer: Factory = (model, options) =>
  pipe(
    sound(model, options),
    lift({
      init: () => ({ buffer: [] as number[] }),
      step: ({ buffer }, { estimate }: EstimatorOutput) => ({ estimate: Object.assign(buffer, estimate) }),
    }),
  );

export const missingAsZero: Factory = (model, options) =>
  pipe(
    map(frame => ({ ...frame, y: frame.y.map(reading => reading || 0) })),
    sound(model, options),
  );

/** Scales the process noise by the time that the computer took, not by the time between the samples. */
export const readsTheClock: Factory = (model, options) => source =>
  defer(() => {
    const started = performance.now();
    class Hurried extends TextbookFilter {
      override predict(u: number[]): void {
        super.predict(u);
        this.P.add(this.W.clone().mul((performance.now() - started) / 1000));
      }
    }
    return source.pipe(factoryOf(Hurried)(model, options));
  });

export class SavesOnlyTheMean extends TextbookFilter {
  save(): number[] {
    return this.x.to1DArray();
  }

  restore(mean: number[]): void {
    this.x = column(mean);
  }
}
