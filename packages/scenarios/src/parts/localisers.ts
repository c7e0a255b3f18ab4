import type { LineDesign, Measured } from '@residua/core';
import {
  biasSignatures,
  type FalseAlarms,
  glhad,
  inStageT2,
  type Localised,
  localise,
  stageLikelihood,
} from '@residua/detectors';
import { type OperatorFunction, of } from 'rxjs';
import { choice, falseAlarms, number } from '../format/shapes.js';
import { lastOf } from './last-of.js';
import { type BuiltPart, type Definitions, lacking, type PartContext, type PartOperator } from './part.js';

function onLine<Options>(make: (design: LineDesign, options: Options) => OperatorFunction<Measured, Localised>) {
  return (options: Options, { plant }: PartContext): BuiltPart => {
    const design = plant.design ?? lacking('a plant of type productionLine');
    const operator = make(design, options);
    const limits = (): number[] =>
      lastOf(of({ y: design.mean }).pipe(operator)).limits.map(limit => limit ?? Number.NaN);
    return { operator, figures: () => ({ 'limit for each stage': limits() }) };
  };
}

export function localisers(): Definitions<PartOperator | BuiltPart> {
  const weight = number("The newest frame's share of the accumulated ratio.");
  return {
    glhad: {
      description: 'The group-lasso test of Kokhahi and Li.',
      options: {
        ...falseAlarms(),
        threshold: choice('Default calibrated.', 'calibrated', 'published'),
        penalty: number("The lasso's."),
      },
      build: onLine(glhad),
    },
    inStageT2: {
      description: "Tests each stage's readings on their own.",
      options: falseAlarms(),
      build: onLine(inStageT2),
    },
    stageLikelihood: {
      description: 'One-part and accumulated likelihood ratios for each stage.',
      options: { ...falseAlarms(), weight, gaps: choice('What a missing reading means.', 'lost', 'unmeasured') },
      build: onLine(stageLikelihood),
    },
    localise: {
      description: 'Names the biased sensor behind a Kalman filter.',
      options: { ...falseAlarms(), weight },
      build(options: FalseAlarms, context) {
        const { covariance, sensors } = biasSignatures(context.model());
        return localise({ covariance, groups: sensors, ...options });
      },
    },
  };
}
