import type { MessagePort } from 'node:worker_threads';
import type { Plan, Seat } from '@roundtable/core/transport';

/** A host thread's `workerData`. */
export interface Briefing {
  /** Tells a host thread from any other worker. */
  readonly roundtableHost: true;
  readonly protocol: ProtocolAddress;
  readonly plan: Plan;
  readonly seat: Seat;
  /** By party, with nothing in the thread's own place. */
  readonly links: Links;
}

export interface ProtocolAddress {
  readonly module: string;
  readonly name: string;
  readonly version: number;
  readonly serial: number | undefined;
}

export type Links = readonly (MessagePort | undefined)[];
