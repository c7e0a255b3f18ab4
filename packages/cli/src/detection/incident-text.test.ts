import { expect, test } from 'vitest';
import { evidence } from './incident-text.js';

test.each([
  [1e300, 20.5, 'read 1.000e+300, expected 20.5'],
  [-32768, 20.5, 'read -32768, expected 20.5'],
  [51.44, 1e-12, 'read 51.44, expected 0'],
  [24.66, 24.6696, 'read 24.66, expected 24.6696'],
])('a reading of %f against %f is shown with the digits that matter', (reading, expected, text) => {
  expect(evidence(0, { y: [reading], expected: [expected] })[1]).toBe(text);
});
