import { type Command, InvalidArgumentError } from 'commander';
import { parseWhole } from '../arguments/parsers.js';
import { addPartsFlag, type PartsFlag } from '../arguments/parts-flag.js';

/** What `watch` and `worker` share. Times are in ms. */
export interface LiveFlags extends PartsFlag {
  readonly lateness?: number;
  readonly period?: number;
  readonly gap?: number;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };

/** A length of time such as `500ms`, `30s` or `5min`, in ms. A bare number is in seconds. */
function parseDuration(text: string): number {
  const [, amount, unit = 's'] = /^(\d{1,12}(?:\.\d+)?)\s*(ms|s|m|min|h|d)?$/.exec(text) ?? [];
  if (amount !== undefined) return Number((Number(amount) * UNITS[unit]).toPrecision(15));
  throw new InvalidArgumentError('It must be a length of time, such as 500ms, 30s, 5min or 1h.');
}

export function parsePositiveDuration(text: string): number {
  const time = parseDuration(text);
  if (time > 0) return time;
  throw new InvalidArgumentError('It must be longer than 0.');
}

export function addLiveFlags(command: Command): Command {
  return addPartsFlag(command)
    .option('--lateness <time>', 'how long to wait for samples that come out of order (default: 0)', parseDuration)
    .option(
      '--period <time>',
      "the step at which single readings are joined (default: the model's)",
      parsePositiveDuration,
    )
    .option('--gap <rows>', 'how many quiet rows may lie inside one incident (default: 10)', parseWhole(0))
    .option('--ca <file>', "the certificate authority to trust in place of the system's")
    .option('--cert <file>', "this client's certificate")
    .option('--key <file>', "this client's private key");
}
