import type { Observable } from 'rxjs';
import type { InspectionEvent } from 'xstate';
import type { AdversaryPlan } from '../model/adversary-plan.js';
import type { Protocol } from '../protocol/protocol.js';

/**
 * Places a run's hosts and moves their frames. With H hosts the parties are numbered 0 to H: the
 * hosts, then the coordinator, which is the process that started the run and owns the clock.
 */
export interface Transport {
  /** Whether hosts run outside the calling thread, where a job's `inspect` cannot follow them. */
  readonly remote?: boolean;
  /** Gets `runHost` called once for every host. On failure or abort it leaves nothing behind. */
  open(job: Job, request: OpenRequest): Promise<Session>;
  /** Where hosts are dear to start: a variant that keeps them from run to run, until released. */
  keepHosts?(): { readonly transport: Transport; release(): Promise<void> };
}

export interface OpenRequest {
  /** Undefined when the caller leaves it to hosts that bring their own nodes. */
  readonly n: number | undefined;
  readonly signal: AbortSignal;
  /** The caller's limit on any wait, in seconds. */
  readonly deadline: number | undefined;
}

/** What a host needs in order to run. A remote transport rebuilds it on the far side. */
export interface Job {
  readonly protocol: Protocol;
  readonly instance: unknown;
  readonly plan: Plan;
  readonly inspect?: Inspection | undefined;
  /** What Byzantine nodes may run. Default: the protocol's `traitors`. */
  readonly traitors?: readonly Protocol[] | undefined;
}

/** The engine's settings for a run. It is JSON, and transports pass it on unread. */
export interface Plan {
  readonly seed: number | string;
  readonly bandwidth: number;
  readonly audit: boolean;
  readonly trace?: TracePlan | undefined;
  readonly network?: string | undefined;
  readonly adversary?: AdversaryPlan | undefined;
  /** How the caller's protocol differs from its definition, if it does. */
  readonly alterations?: Readonly<Record<string, number>> | undefined;
  readonly endsWhenQuiet?: boolean | undefined;
  readonly faults?: Required<Faults> | undefined;
  /** The revision of each feature of the engine that the run uses. A host must have the same. */
  readonly needs?: Readonly<Record<string, number>> | undefined;
}

export interface TracePlan {
  readonly watch: number;
  readonly messagesUpTo: number;
  readonly variablesOf?: readonly number[] | undefined;
}

export interface Faults {
  readonly seed?: number | string;
  /** Each frame is late by up to this many milliseconds. Default 2. */
  readonly delay?: number;
  /** The chance that a frame is held back until later ones have passed it. Default 0.2. */
  readonly reorder?: number;
  /** The chance that a frame arrives twice. Default 0.2. */
  readonly duplicate?: number;
}

export interface Inspection {
  readonly ranks: readonly number[];
  /** XState's inspection hook, told which node the event is from. */
  listener(event: InspectionEvent, rank: number): void;
}

/** One party's end of the transport. */
export interface Port {
  /**
   * Every frame sent to this party, at least once and in any order, including those sent before the
   * one subscription. Never emits from inside `send`. Completes on close; errors on a failure.
   */
  readonly frames: Observable<Uint8Array>;
  /** The sender does not touch the frame again. Frames have no upper size. */
  send(to: number, frame: Uint8Array): void;
  /** Sends one frame to several hosts, which only read it. Without this, each is sent a copy. */
  multicast?(to: readonly number[], frame: Uint8Array): void;
}

export interface Session {
  /** Host h owns the ranks from `boundaries[h]` up to `boundaries[h + 1]`. */
  readonly boundaries: readonly number[];
  /** The coordinator's port. */
  readonly port: Port;
  /** Seconds of silence that end the run, unless the caller chose otherwise. */
  readonly deadline?: number | undefined;
  /** Names a host in an error. */
  describeHost?(host: number): string;
  /**
   * Ends the hosts and frees everything. Called exactly once, however the run ended. It is
   * `finished` if it gave its result, so that the outputs which the hosts have seen are final.
   */
  close(ending?: { readonly finished: boolean }): Promise<void>;
}

/** Boundaries that share n ranks evenly. With more hosts than nodes, some own none. */
export function splitRanks(n: number | undefined, hosts: number): number[] {
  if (n === undefined) {
    throw new TypeError('The number of nodes is unknown. Pass n, or give the protocol a size.');
  }
  if (!Number.isInteger(hosts) || hosts < 1) {
    throw new TypeError(`The number of hosts must be a whole number from 1 up, not ${hosts}.`);
  }
  return Array.from({ length: hosts + 1 }, (_, host) => Math.floor((host * n) / hosts));
}
