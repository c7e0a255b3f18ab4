import {
  biasAttack,
  type CovertAttackOptions,
  covertAttack,
  delayAttack,
  dropAttack,
  freezeAttack,
  noiseAttack,
  rampAttack,
  replayAttack,
  type StealthyAttackOptions,
  scaleAttack,
  stealthyAttack,
} from '@residua/operators';
import { choice, flag, listOf, number, perChannel, span, text, vector, whole } from '../format/shapes.js';
import type { Definitions, PartOperator } from './part.js';

export function attackers(): Definitions<PartOperator> {
  const window = { ...span(), channels: listOf('Counted from 0. By default all.', { type: 'integer' }) };
  const signal = { ...window, on: choice('What it alters. Default readings.', 'readings', 'command') };
  const seed = whole("By default it follows the run's.");

  return {
    biasAttack: {
      description: 'Adds a constant.',
      options: { ...signal, bias: perChannel('What is added.') },
      required: ['bias'],
      build: biasAttack,
    },
    rampAttack: {
      description: 'Adds a drift.',
      options: { ...signal, slope: perChannel('Its rise each step.') },
      required: ['slope'],
      build: rampAttack,
    },
    scaleAttack: {
      description: 'Multiplies.',
      options: { ...signal, factor: perChannel('By this.') },
      required: ['factor'],
      build: scaleAttack,
    },
    noiseAttack: {
      description: 'Adds Gaussian noise.',
      options: { ...signal, deviation: perChannel('Its size.'), seed },
      required: ['deviation'],
      build: noiseAttack,
    },
    freezeAttack: { description: 'Holds the last value.', options: signal, build: freezeAttack },
    delayAttack: {
      description: 'Sends old values.',
      options: { ...signal, steps: whole('How old.') },
      required: ['steps'],
      build: delayAttack,
    },
    dropAttack: {
      description: 'Removes readings.',
      options: { ...window, probability: number('Default 1.'), seed },
      build: dropAttack,
    },
    replayAttack: {
      description: 'Plays back recorded readings.',
      options: {
        ...window,
        record: listOf('The first step to record, and the first after the recording.', { type: 'integer' }),
        loop: flag('Repeat the recording. Default true.'),
        splice: choice(
          'Default careful: it starts where the recording best fits the live readings.',
          'careful',
          'plain',
        ),
        inputs: flag('Replay u too.'),
      },
      required: ['record', 'from'],
      build: replayAttack,
    },
    stealthyAttack: {
      description: 'Pushes the readings as far as it can without an alarm.',
      options: {
        ...window,
        against: text('The name of the detector to slip past. By default all of them.'),
        direction: perChannel('Default 1.'),
        level: number('The score to stay under. Default 0.95.'),
        most: number('The furthest push in one step.'),
      },
      build: ({ against, ...options }: Omit<StealthyAttackOptions, 'against'> & { against?: string }, context) =>
        stealthyAttack({ ...options, against: context.defence(against) as StealthyAttackOptions['against'] }),
    },
    covertAttack: {
      description: 'Adds to the command, and takes the effect out of the readings.',
      options: { ...window, input: vector('What is added to the command.') },
      required: ['input'],
      build: (options: CovertAttackOptions, context) => covertAttack(context.plant.model ?? context.model(), options),
    },
  };
}
