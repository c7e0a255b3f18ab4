import type { Msg, MsgHdrs, NatsConnection } from '@nats-io/transport-node';

/** The header of a message id, which counts towards the server's limit on a payload. */
const HEADER_ROOM = 256;
/** How long a batch may go without any answer, in ms. */
const PATIENCE = 5000;

/** A message whose repeats the server drops, by its id. */
export interface Identified {
  readonly subject: string;
  readonly payload: string;
  readonly id: string;
}

/** The server answered and said no. `status` is as in HTTP. */
export class Refusal extends Error {
  readonly status: number;

  constructor({ code, description }: { readonly code: number; readonly description: string }) {
    super(description);
    this.status = code;
  }
}

/** The most bytes that a payload may have. */
export function payloadRoom({ info }: NatsConnection): number {
  return (info?.max_payload ?? Number.POSITIVE_INFINITY) - HEADER_ROOM;
}

function storedAt(answer: Msg): number {
  if (answer.data.length === 0) throw new Error('no stream is listening');
  const { seq, error } = answer.json<{ seq: number; error?: { code: number; description: string } }>();
  if (error) throw new Refusal(error);
  return seq;
}

/** Resolves with the highest sequence number once all are stored. It fails as soon as `unbroken` aborts. */
export type PublishBatch = (messages: readonly Identified[], unbroken: AbortSignal) => Promise<number>;

/** The client's own `publish` makes a timer, a stack trace and several promises a message, which doubles the cost. */
export function batchPublisher(connection: NatsConnection, inbox: string, newHeaders: () => MsgHdrs): PublishBatch {
  const listeners = new Map<string, (answer: Msg) => void>();
  let batches = 0;
  connection.subscribe(`${inbox}.*`, {
    callback: (error, answer) => void (error || listeners.get(answer.subject)?.(answer)),
  });

  return async (messages, unbroken) => {
    const reply = `${inbox}.${batches++}`;
    let fail = (_error: unknown): void => {};
    const broken = (): void => fail(unbroken.reason);
    const timer = setTimeout(() => fail(new Error('timeout')), PATIENCE);
    unbroken.addEventListener('abort', broken);
    try {
      return await new Promise<number>((resolve, reject) => {
        let [left, highest] = [messages.length, 0];
        fail = reject;
        listeners.set(reply, answer => {
          try {
            highest = Math.max(highest, storedAt(answer));
            if (--left === 0) resolve(highest);
            else if (left % 64 === 0) timer.refresh();
          } catch (error) {
            reject(error);
          }
        });
        unbroken.throwIfAborted();
        for (const { subject, payload, id } of messages) {
          const headers = newHeaders();
          headers.set('Nats-Msg-Id', id);
          connection.publish(subject, payload, { reply, headers });
        }
      });
    } finally {
      clearTimeout(timer);
      unbroken.removeEventListener('abort', broken);
      listeners.delete(reply);
    }
  };
}
