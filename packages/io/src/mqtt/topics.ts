import { describe, ResiduaError } from '@residua/core';
import { requireText } from '../messages/connection.js';

// Mosquitto hangs up on a topic with a control character or a non-character, and the client would send it for ever.
const FORBIDDEN = /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u;
const LONGEST = 65_535;

function refuse(topic: string, problem: string): never {
  throw new ResiduaError('INVALID_OPTION', `The topic ${describe(topic)} ${problem}.`);
}

function checkText(value: unknown): string {
  const topic = requireText('topic', value);
  if (FORBIDDEN.test(topic)) refuse(topic, 'holds a character that MQTT forbids');
  return Buffer.byteLength(topic) <= LONGEST ? topic : refuse(topic, `is longer than ${LONGEST} bytes`);
}

/** A topic to publish on. */
export function checkTopic(value: unknown): string {
  const topic = checkText(value);
  return /[+#]/.test(topic) ? refuse(topic, 'holds a wildcard, so nothing can be published on it') : topic;
}

/** Checks a filter. Returns a function that gives the levels that its wildcards match, or undefined for no match. */
export function topicMatcher(value: unknown): (topic: string) => string[] | undefined {
  const filter = checkText(value);
  const pattern = filter.replace(/^\$share\/[^/]+\//, '').split('/');
  for (const [i, level] of pattern.entries()) {
    if (level.length > 1 && /[+#]/.test(level)) refuse(filter, 'has a wildcard that is not a whole level');
    if (level === '#' && i < pattern.length - 1) refuse(filter, 'has a # before its last level');
  }

  return topic => {
    const levels = topic.split('/');
    const matched: string[] = [];
    for (let i = 0; i < pattern.length; i++) {
      if (pattern[i] === '#') return matched.concat(levels.slice(i));
      if (i === levels.length || (pattern[i] !== '+' && pattern[i] !== levels[i])) return undefined;
      if (pattern[i] === '+') matched.push(levels[i]);
    }
    return levels.length === pattern.length ? matched : undefined;
  };
}
