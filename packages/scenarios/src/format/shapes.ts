/** A JSON Schema. */
export type Shape = Readonly<Record<string, unknown>>;

export type Shapes = Readonly<Record<string, Shape>>;

// The vocabulary in which parts describe their options. Ranges are left to the operators, which explain them better.

export const number = (description: string): Shape => ({ type: 'number', description });
export const whole = (description: string, minimum = 0): Shape => ({ type: 'integer', minimum, description });
export const flag = (description: string): Shape => ({ type: 'boolean', description });
export const text = (description: string): Shape => ({ type: 'string', description });
export const choice = (description: string, ...values: string[]): Shape => ({ enum: values, description });
export const listOf = (description: string, items: Shape): Shape => ({ type: 'array', items, description });
export const vector = (description: string): Shape => listOf(description, { type: 'number' });
export const perChannel = (description: string): Shape => ({ ...vector(description), type: ['number', 'array'] });
export const matrix = (description: string): Shape => ({ $ref: '#/definitions/matrix', description });
export const defined = (name: string): Shape => ({ $ref: `#/definitions/${name}` });

export function record(description: string, properties: Shapes, required: readonly string[] = []): Shape {
  return { type: 'object', description, required, additionalProperties: false, properties };
}

export const rate = (): Shape => number('The share of healthy frames that may alarm.');

export const falseAlarms = (): Shapes => ({
  falseAlarmRate: rate(),
  runLength: number('The mean number of healthy frames to the first alarm, in place of falseAlarmRate.'),
});

export const limits = (): Shape =>
  record("The actuators' range. By default the plant's own.", {
    min: perChannel('The least input.'),
    max: perChannel('The most.'),
  });

export const belief = (): Shape =>
  record('The state one step before the first frame.', {
    mean: vector('Default 0.'),
    covariance: matrix('Default 1e6.'),
  });

export const span = (): Shapes => ({
  from: whole('The first step of the attack. Default 0.'),
  to: whole('The first step after it. By default it never ends.'),
});
