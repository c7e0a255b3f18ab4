import { setTimeout as sleep } from 'node:timers/promises';
import { ResiduaError } from '@residua/core';
import { connectionFailed, reasonOf } from '../messages/connection.js';
import type { Nats } from './connect-nats.js';

/** For the first steps on a connection, where a failure is more likely a mistake than a passing fault. */
export async function settingUp<Result>({ address }: Nats, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ResiduaError) throw error;
    const advice = /not enabled|no responders/i.test(reasonOf(error)) ? ' Start the server with --jetstream.' : '';
    throw new ResiduaError('CONNECTION_FAILED', `JetStream at ${address.shown}: ${reasonOf(error)}.${advice}`);
  }
}

/** Throws what trying again cannot cure: our own errors, and a connection that the server has ended for good. */
export async function throwIfFinal({ connection, address }: Nats, error: unknown): Promise<void> {
  if (error instanceof ResiduaError) throw error;
  if (connection.isClosed()) throw connectionFailed(address, (await connection.closed()) ?? error);
}

/** Tries again after each passing fault, until `signal` aborts. */
export async function persistently(nats: Nats, signal: AbortSignal, attempt: () => Promise<unknown>): Promise<void> {
  while (!signal.aborted) {
    try {
      if (nats.unbroken.aborted) throw nats.unbroken.reason;
      await attempt();
      return;
    } catch (error) {
      await throwIfFinal(nats, error);
      await sleep(250, null, { signal });
    }
  }
}
