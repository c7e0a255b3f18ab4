import { expect, test } from 'vitest';
import { namesLabel } from './label-names.js';

test.each([
  'anomaly',
  'Label',
  'is_attack',
  'ATT_FLAG',
  'changepoint',
  'change point',
  'faultNumber',
  'Normal/Attack',
  'ground truth',
  'class',
])('%s names a label', name => {
  expect(namesLabel(name)).toBe(true);
});

test.each(['Pump 3 fault', 'attenuation', 'target speed', 'status', 'flag', 'normal force', '7', ''])(
  '"%s" does not',
  name => {
    expect(namesLabel(name)).toBe(false);
  },
);
