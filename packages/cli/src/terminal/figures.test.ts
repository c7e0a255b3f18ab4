import { expect, test } from 'vitest';
import { span } from './figures.js';

test.each([
  [179.61, 180.44, '179.6 to 180.4'],
  [-8.31, 0.0492, '-8.3 to 0.049'],
  [0, 0, '0 to 0'],
])('the span from %d to %d is %s', (least, most, text) => {
  expect(span(least, most)).toBe(text);
});
