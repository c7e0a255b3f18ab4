import { beforeAll, expect, test } from 'vitest';
import { publicApi } from './support/public-api.js';

let api;
beforeAll(() => {
  api = publicApi();
});
const names = declarations => declarations.map(({ name }) => name);

// After a deliberate addition, run this file with --update. A line may only change in ways that keep programs working.
test('the public surface is the one in the committed report', async () => {
  const sections = [...new Set(api.map(({ entry }) => entry))].sort().map(entry => {
    const texts = api.filter(declared => declared.entry === entry).map(({ text }) => text);
    return `// ==== ${entry ?? 'not exported, but reached through the above'} ====\n\n${texts.join('\n')}\n`;
  });
  await expect(sections.join('\n')).toMatchFileSnapshot('public-api.txt');
});

test('every export has a doc comment', () => {
  expect(names(api.filter(({ entry, documented }) => entry && !documented))).toEqual([]);
});

test('no public type is any, or shows the matrices of the inside', () => {
  expect(names(api.filter(({ text }) => /(?<!')\b(any|Matrix|FlatMatrix)\b/.test(text)))).toEqual([]);
});
