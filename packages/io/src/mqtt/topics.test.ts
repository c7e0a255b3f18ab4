import { expect, test } from 'vitest';
import { checkTopic, topicMatcher } from './topics.js';

test.each([
  ['a/+/c', 'a/b/c', ['b']],
  ['a/+/c', 'a/b/d', undefined],
  ['a/+', 'a/', ['']],
  ['a/+', 'a', undefined],
  ['a/+', 'a/b/c', undefined],
  ['a/#', 'a', []],
  ['+/#', 'a/b/c', ['a', 'b', 'c']],
  ['$share/team/a/+', 'a/b', ['b']],
])('the filter %s on %s matches %j', (filter, topic, wildcards) => {
  expect(topicMatcher(filter)(topic)).toEqual(wildcards);
});

test('a filter or topic that a broker would hang up on is refused at once', () => {
  for (const filter of ['', 'a/#/b', 'a+', 'a\0']) expect(() => topicMatcher(filter)).toThrow(/topic/);
  for (const topic of ['a/+', '#', 'a\n', 'x'.repeat(70_000)]) expect(() => checkTopic(topic)).toThrow(/topic/);
});
