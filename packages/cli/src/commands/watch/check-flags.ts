import { ResiduaError } from '@residua/core';
import { checkTopic, topicMatcher } from '@residua/io';
import { checkOutput } from '../../files/check-output.js';
import type { WatchFlags } from './declare.js';

function refuse(problem: string): never {
  throw new ResiduaError('INVALID_OPTION', problem);
}

/** Finds the mistakes that need no model and no broker to see. */
export function checkFlags(model: string, { mqtt, topic, publish, state, parts }: WatchFlags): void {
  if (mqtt === undefined && (topic ?? publish) !== undefined)
    refuse('--topic and --publish need a broker: give --mqtt.');
  if (mqtt !== undefined && topic === undefined) refuse('--mqtt needs --topic, such as --topic "pumps/+".');
  if (mqtt === undefined && model === '-') refuse('Standard input cannot hold both the model and the readings.');
  if (topic !== undefined) topicMatcher(topic);
  if (publish !== undefined && checkTopic(publish) === topic) refuse('--publish must differ from --topic.');
  if (state === '-') refuse('--state needs a file.');
  if (state !== undefined) checkOutput(state, parts === undefined ? [model] : [model, parts]);
}
