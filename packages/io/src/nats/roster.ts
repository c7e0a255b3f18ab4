import { randomUUID } from 'node:crypto';
import type { NatsConnection } from '@nats-io/transport-node';

/** How many of the partitions fall to the worker at this place among so many. The shares add up exactly. */
export function shareOf(partitions: number, place: number, workers: number): number {
  return Math.floor(partitions / workers) + (place < partitions % workers ? 1 : 0);
}

/**
 * The workers that have been heard lately. It only says how many partitions each should aim for. Who owns which is
 * settled by the key-value store, so a wrong roster can cost balance but never a verdict.
 */
export class Roster {
  readonly self: string = randomUUID();
  private readonly connection: NatsConnection;
  private readonly subject: string;
  private readonly lease: number;
  private readonly expiries = new Map<string, number>();

  /** `onChange` hears when a worker joins, leaves or frees a partition. */
  constructor(connection: NatsConnection, subject: string, lease: number, onChange: () => void) {
    this.connection = connection;
    this.subject = subject;
    this.lease = lease;
    connection.subscribe(`${subject}.*.*`, {
      callback: (error, message) => {
        if (error) return;
        const [worker, news] = message.subject.split('.').slice(-2);
        if (worker === this.self) return;
        const known = this.expiries.has(worker);
        if (news === 'left') this.expiries.delete(worker);
        else this.expiries.set(worker, performance.now() + (Number(message.string()) || lease));
        if (!known || news !== 'here') onChange();
      },
    });
  }

  announce(news: 'here' | 'freed' | 'left'): void {
    if (!this.connection.isClosed()) this.connection.publish(`${this.subject}.${this.self}.${news}`, `${this.lease}`);
  }

  share(partitions: number): number {
    for (const [worker, expiry] of this.expiries) if (expiry < performance.now()) this.expiries.delete(worker);
    const place = [...this.expiries.keys()].filter(worker => worker < this.self).length;
    return shareOf(partitions, place, this.expiries.size + 1);
  }
}
