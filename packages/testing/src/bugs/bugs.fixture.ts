import { estimatorProperties } from '../properties/estimator-properties.js';
import { setEstimatorProperties } from '../properties/set-estimator-properties.js';
import type { Property, RunOptions } from '../running/property.js';
import { factoryOf } from './textbook-filter.fixture.js';
import { setFactoryOf } from './textbook-set-filter.fixture.js';
import * as algebra from './wrong-algebra.fixture.js';
import * as plumbing from './wrong-plumbing.fixture.js';

export interface Bug {
  readonly name: string;
  /** The properties that must each catch it. */
  readonly caughtBy: readonly string[];
  suite(options?: RunOptions): Readonly<Record<string, Property<never>>>;
}

const gaussian = (name: string, make: Parameters<typeof estimatorProperties>[0], ...caughtBy: string[]): Bug => ({
  name,
  caughtBy,
  suite: options => estimatorProperties(make, options) as never,
});

const bounded = (name: string, Filter: Parameters<typeof setFactoryOf>[0], ...caughtBy: string[]): Bug => ({
  name,
  caughtBy,
  suite: options => setEstimatorProperties(setFactoryOf(Filter), options) as never,
});

export const BUGS: readonly Bug[] = [
  bounded('a dropped noise generator', algebra.DroppedGenerator, 'containsState', 'containsWorstCase'),
  bounded('an inner instead of an outer reduction', algebra.InnerReduction, 'containsWorstCase'),
  bounded('half-widths added as squares', algebra.RootSumSquareBox, 'containsWorstCase'),
  gaussian('a transposed gain', factoryOf(algebra.TransposedGain), 'units', 'coordinates'),
  gaussian('the input one step late', factoryOf(algebra.LateInput), 'consistent', 'exactCovariance'),
  gaussian('a short-form covariance update', factoryOf(algebra.ShortForm), 'validCovariance'),
  gaussian(
    "Joseph's form without its sensor noise",
    factoryOf(algebra.HalfJosephForm),
    'consistent',
    'exactCovariance',
  ),
  gaussian('a transposed A in the covariance', factoryOf(algebra.TransposedDynamics), 'exactCovariance', 'coordinates'),
  gaussian('process noise added before the dynamics', factoryOf(algebra.NoiseBeforeDynamics), 'consistent'),
  gaussian('sensor correlations ignored', factoryOf(algebra.UncorrelatedSensors), 'exactCovariance', 'coordinates'),
  gaussian('a fixed epsilon in the inverse', factoryOf(algebra.FixedEpsilon), 'units'),
  gaussian('a missing reading taken as 0', plumbing.missingAsZero, 'consistent', 'exactCovariance'),
  gaussian('state shared between subscribers', plumbing.sharedState, 'independent'),
  gaussian('a first estimate read from truth', plumbing.startsFromTruth, 'ignoresTruth'),
  gaussian('gaps filled from the next frame', plumbing.looksAhead, 'causal'),
  gaussian('the residual written over the readings', plumbing.overwritesReadings, 'immutable'),
  gaussian('one buffer emitted at every step', plumbing.reusesItsBuffer, 'immutable'),
  gaussian('a checkpoint without the covariance', factoryOf(plumbing.SavesOnlyTheMean), 'resumes'),
  gaussian("the time step read from the computer's clock", plumbing.readsTheClock, 'clocks'),
];
