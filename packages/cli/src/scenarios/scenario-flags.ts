import { type Command, InvalidArgumentError } from 'commander';
import { addPartsFlag, type PartsFlag } from '../arguments/parts-flag.js';

export interface ScenarioFlags extends PartsFlag {
  readonly set?: Readonly<Record<string, unknown>>;
}

/** JSON where it is JSON, and otherwise the text itself, so that a name needs no quotes. */
function readValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function splitAssignment(text: string, example: string): [string, string] {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match) throw new InvalidArgumentError(`It must look like ${example}.`);
  return [match[1].trim(), match[2]];
}

function parseSet(text: string, earlier: object = {}): object {
  const [path, value] = splitAssignment(text, 'watermark.extraCost=0.5');
  return { ...earlier, [path]: readValue(value) };
}

export function parseSweep(text: string, earlier: object = {}): object {
  const [path, values] = splitAssignment(text, 'watermark.extraCost=0.1,0.2,0.4');
  const list = readValue(`[${values}]`);
  return { ...earlier, [path]: Array.isArray(list) ? list : values.split(',').map(readValue) };
}

export function addScenarioArguments(command: Command): Command {
  command
    .argument('<scenario>', 'a scenario file, or one of drained-tank, tank-replay, uncertain-pendulum, production-line')
    .option('--set <path=value>', 'change one value, as in watermark.extraCost=0.5; may be repeated', parseSet);
  return addPartsFlag(command);
}
