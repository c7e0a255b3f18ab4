import { builtInParts } from '../parts/index.js';
import type { PartDefinition } from '../parts/part.js';
import { choice, defined, listOf, matrix, number, record, type Shape, text, vector, whole } from './shapes.js';

/** Built-in types are checked and completed. Any other may be a user's own, so it is looked up when it is built. */
function partSchema(parts: Readonly<Record<string, PartDefinition<never>>>, shared: Shape = {}): Shape {
  return {
    type: 'object',
    required: ['type'],
    properties: { type: { type: 'string', examples: Object.keys(parts) } },
    allOf: Object.entries(parts).map(([type, { description = '', options = {}, required }]) => ({
      if: { required: ['type'], properties: { type: { const: type } } },
      // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
      then: record(description, { type: { description }, ...shared, ...options } as Record<string, Shape>, required),
    })),
  };
}

function modelSchema(): Shape {
  const terms = listOf(
    'Uncertain directions.',
    record('A term.', { direction: matrix('Its shape.'), variance: number('Its size.') }, ['direction', 'variance']),
  );
  const matrices = {
    A: matrix('x⁺ = A x + B u + w.'),
    B: matrix('One column for each input.'),
    C: matrix('y = C x + v.'),
    W: matrix('The covariance of w.'),
    V: matrix('The covariance of v.'),
    E: matrix('Bounds w: it is E times a vector with entries in [−1, 1].'),
    F: matrix('Bounds v in the same way.'),
  };
  return record(
    'A linear model.',
    {
      ...matrices,
      multiplicative: record('Uncertainty in the matrices.', { A: terms, B: terms, C: terms }),
      time: choice(
        "If continuous, A, B, W and E are per second, and are sampled at the plant's period.",
        'discrete',
        'continuous',
      ),
    },
    ['A', 'C'],
  );
}

function columnsSchema(): Shape {
  const column = {
    ...record(
      'A name, or a name with more.',
      {
        name: text('The column.'),
        unit: text('For reports.'),
        offset: number('The value at which the model reads 0.'),
      },
      ['name'],
    ),
    type: ['string', 'object'],
  };
  return record('What the signals are called.', {
    outputs: listOf('Default y1, y2, ….', column),
    inputs: listOf('Default u1, u2, ….', column),
    states: listOf('Default x1, x2, ….', column),
    watermarks: listOf('The watermark that went out after each row. Default watermark1, ….', column),
    inputsAct: choice(
      "Whether a row's inputs acted before its readings, which is the default, or after them.",
      'before',
      'after',
    ),
  });
}

function studySchema(): Shape {
  const sweep = {
    type: 'object',
    description: 'For each path, such as attackers[0].bias, the values to try.',
    additionalProperties: { type: 'array', minItems: 1 },
  };
  const set = { type: 'object', description: 'For each path, its value in this variant.' };
  return record('What `simulate --runs` does.', {
    runs: whole('For each combination of parameters.', 1),
    sweep,
    variants: listOf(
      'Lines of a comparison.',
      record('A variant.', { name: text('Its label.'), set, sweep }, ['name']),
    ),
    falseAlarmRate: number('Give every detector the limit that delivers this rate.'),
  });
}

/** The source of `scenario.schema.json`. A test keeps the two the same. */
export function scenarioSchema(): Shape {
  const parts = builtInParts();
  const scenario = {
    $schema: text('Where an editor finds this schema.'),
    format: { const: 'residua-scenario' },
    version: { const: 1 },
    title: text('A short name.'),
    description: text('What it shows.'),
    plant: partSchema(parts.plants),
    model: defined('model'),
    estimator: defined('estimator'),
    controller: partSchema(parts.controllers),
    watermark: partSchema(parts.watermarks),
    attackers: listOf('In order. Those on the command act after the controller.', partSchema(parts.attackers)),
    detectors: listOf('In order.', defined('detector')),
    steps: whole('The length of a run. Default 1000.', 1),
    seed: whole('Default 1.'),
    columns: columnsSchema(),
    study: studySchema(),
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'residua scenario',
    ...record('A plant, its defence and its attackers.', scenario, ['format', 'version', 'plant']),
    definitions: {
      matrix: {
        ...listOf('A list of rows, or a number for that multiple of the identity.', vector('A row.')),
        type: ['array', 'number'],
      },
      model: modelSchema(),
      estimator: partSchema(parts.estimators),
      detector: partSchema(parts.detectors, { name: text('What its verdict is called.') }),
    },
  };
}
