import { checkOptions, requireInteger } from '@residua/core';
import type { Arbitrary } from 'fast-check';
import { requireFastCheck } from '../fast-check.js';
import { LENGTHS } from './size.js';

/** What befalls message number `index`: it never arrives, arrives `delay` places late, or arrives again then. */
export type DeliveryFault =
  | { readonly kind: 'missing'; readonly index: number }
  | { readonly kind: 'late' | 'repeated'; readonly index: number; readonly delay: number };

/** The options of `deliveryFaults`. */
export interface DeliveryFaultsOptions {
  /** The number of messages sent. */
  readonly messages: number;
  /** The most messages that may overtake a late or repeated one. Default 3. */
  readonly maxDelay?: number;
}

/** Lists of faults for `deliver`, at most one for each message. They shrink towards none. */
export function deliveryFaults(options: DeliveryFaultsOptions): Arbitrary<DeliveryFault[]> {
  checkOptions('deliveryFaults', options, ['messages', 'maxDelay']);
  const messages = requireInteger('messages', options.messages, LENGTHS.min, LENGTHS.max);
  const max = requireInteger('maxDelay', options.maxDelay ?? 3, 1, LENGTHS.max);
  const fc = requireFastCheck();
  const fault = fc
    .tuple(fc.constantFrom('missing', 'late', 'repeated'), fc.nat(messages - 1), fc.integer({ min: 0, max }))
    .map(([kind, index, delay]): DeliveryFault => {
      if (kind === 'missing') return { kind, index };
      return { kind, index, delay: kind === 'late' ? Math.max(1, delay) : delay };
    });
  return fc.uniqueArray(fault, { selector: ({ index }) => index, maxLength: Math.ceil(messages / 2), size: 'max' });
}

/** The messages in the order in which they arrive over a link with these faults. */
export function deliver<Message>(messages: readonly Message[], faults: readonly DeliveryFault[]): Message[] {
  const byIndex = new Map(faults.map(fault => [fault.index, fault]));
  const arrivals = messages.flatMap((message, index) => {
    const fault = byIndex.get(index);
    const punctual = { message, time: index };
    if (fault === undefined) return [punctual];
    if (fault.kind === 'missing') return [];
    const late = { message, time: index + fault.delay + 0.5 };
    return fault.kind === 'late' ? [late] : [punctual, late];
  });
  return arrivals.sort((a, b) => a.time - b.time).map(({ message }) => message);
}
