import type { JsMsg } from '@nats-io/jetstream';
import { describe, type ReportDrop } from '@residua/core';
import { reasonOf } from '../messages/connection.js';
import { decodePayload } from '../messages/decode-payload.js';
import type { Message } from '../messages/message.js';

/** A stored message. Every field is the same each time that it is read. */
export interface NatsMessage<Value = unknown> extends Message<Value> {
  readonly plant: string;
  /** Its place in the stream, from 1. */
  readonly sequence: number;
}

/** Undefined for a payload that cannot be read, which is reported. */
export function readMessage(message: JsMsg, plant: string, report: ReportDrop): NatsMessage | undefined {
  const { streamSequence: sequence, timestampNanos } = message.info;
  try {
    const value = decodePayload(message.data);
    return { topic: message.subject, value, t: Math.floor(timestampNanos / 1e6), plant, sequence };
  } catch (error) {
    report('malformed', `In message ${sequence}, on ${describe(message.subject)}, ${reasonOf(error)}.`, { plant });
    return undefined;
  }
}
