import type { MessagePort } from 'node:worker_threads';
import type { Plan, Seat } from '@roundtable/core/transport';

/** A host thread's `workerData`. */
export interface HostThreadData {
  /** Tells a host thread from any other worker. */
  readonly roundtableHost: true;
  /** Of the protocol that it is loading or running. */
  module?: string;
}

export interface Briefing {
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
