// An account's limits cannot all be read in advance, so the stream is asked for as a run would like
// it, and each refusal is met with the next best thing that the operator has left open.
import {
  DiscardPolicy,
  JetStreamApiError,
  type JetStreamManager,
  StorageType,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/nats-core';
import {
  concat,
  concatMap,
  defer,
  EMPTY,
  exhaustMap,
  filter,
  generate,
  ignoreElements,
  interval,
  map,
  merge,
  type Observable,
  of,
  tap,
  timer,
} from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { CODES, JetStream, remedyOf } from '../connection/jetstream.js';
import { logSubject, streamName } from '../subjects.js';
import { expiryOf } from './lifecycle.js';

/** The fewest that survive the loss of a server. Two would stop when either is lost. */
const REPLICAS = 3;
/** A cluster that has just formed takes its peers for offline, which must not cost the copies. */
const PEERLESS_TRIES = 10;
/** Bytes for frames, where a stream needs a size: what it first asks for, and the least that helps. */
const ROOM = { first: 2 ** 28, leastGrowth: 2 ** 20, least: 2 ** 10 };
/** A run first reserves this share of an account's storage, so that other runs fit beside it. */
const FIRST_SHARE = 1 / 4;
const RENEWALS_PER_EXPIRY = 6;
/** Long enough for a party to have tried again since the stream last grew. */
const GROWTH_MS = 750;
/** Servers tell each other of an account's usage every 1.5 s, and until then count shed replicas. */
const USAGE_LAG_MS = 2000;

const NO_ROOM: readonly number[] = [
  CODES.accountStorage,
  CODES.serverStorage,
  CODES.maxStreamBytes,
];
const NO_REPLICAS: readonly number[] = [CODES.noSuitablePeers, CODES.notClustered, CODES.noTier];

interface Shape {
  readonly replicas: number;
  /** Bytes beside the job's. Undefined for no limit. */
  readonly room?: number | undefined;
}

/** A run's stream, as the coordinator that owns it sees it. */
export class RunStream {
  private shape: Shape;
  private readonly broker: Broker;
  private createdAt: number | undefined;

  /** `onOneReplica` is told why, if a cluster keeps fewer copies than a run would like. */
  constructor(
    private readonly jetstream: JetStream,
    private readonly run: string,
    private readonly jobBytes: number,
    private readonly onOneReplica: (reason: string) => void,
  ) {
    this.broker = jetstream.broker;
    const { replicas = REPLICAS, maxBytes } = this.broker.settings;
    this.shape = { replicas, room: this.firstRoom(replicas) };
    if (maxBytes !== undefined) jetstream.ceiling = "Raise the transport's maxBytes";
  }

  create(): Observable<unknown> {
    let peerless = 0;
    const add = async (manager: JetStreamManager, shape: Shape): Promise<void> => {
      try {
        await manager.streams.add({
          name: streamName(this.run),
          subjects: [logSubject(this.broker.settings.fleet, this.run, '>')],
          storage: StorageType.File,
          // A full stream must refuse new frames, since a successor needs the old ones.
          discard: DiscardPolicy.New,
          ...this.limits(shape),
        });
      } catch (error) {
        if (!(error instanceof JetStreamApiError)) throw error;
        // An earlier try got through, and only its answer was lost.
        if (error.code === CODES.streamExists) return;
        if (this.mayGainPeers(error) && ++peerless < PEERLESS_TRIES) throw error;
        const next = this.concede(shape, error);
        if (!next) throw error;
        this.adopt(next, error);
        return add(manager, next);
      }
    };
    return this.jetstream.request((manager) => add(manager, this.shape));
  }

  /** Known once it is being maintained. */
  get mayGrow(): boolean {
    return this.jetstream.ceiling === undefined;
  }

  /** While subscribed, keeps the stream from expiring, and enlarges it whenever a party lacks room. */
  maintain(lacksRoom: () => boolean): Observable<never> {
    this.createdAt = performance.now();
    if (this.shape.room === undefined) this.jetstream.ceiling ??= "Raise the account's max_file";
    const mustGrow = (): boolean => this.mayGrow && lacksRoom();
    const renewals = interval((1000 * expiryOf(this.broker.settings)) / RENEWALS_PER_EXPIRY);
    const shortages = interval(GROWTH_MS).pipe(filter(mustGrow));
    // One at a time, because an update writes the whole configuration.
    return merge(renewals, shortages).pipe(
      exhaustMap(() => (mustGrow() ? this.grow() : this.renew())),
      ignoreElements(),
    );
  }

  private renew(): Observable<never> {
    return this.reshape(this.shape).pipe(
      map((refusal) => {
        throw this.broker.error(`refused to keep the run's stream. ${remedyOf(refusal)}`);
      }),
    );
  }

  /** Doubles the room, or adds as much as fits. */
  private grow(): Observable<unknown> {
    const before = this.shape;
    const doubling = Math.max(before.room ?? 0, ROOM.leastGrowth);
    const widen = (more: number): Observable<JetStreamApiError> =>
      this.reshape({ ...this.shape, room: (this.shape.room ?? 0) + more });
    const bisect = (refusal: JetStreamApiError): Observable<unknown> => {
      const halves = generate({
        initialState: doubling / 2,
        condition: (more) => more >= ROOM.least,
        iterate: (more: number) => more / 2,
      });
      const orShed = defer(() => (this.shape === before ? this.shed(refusal) : EMPTY));
      return concat(halves.pipe(concatMap(widen)), orShed);
    };
    return widen(doubling).pipe(concatMap(bisect));
  }

  /** Where three replicas cannot grow, the account may have room for one that does. */
  private shed(refusal: JetStreamApiError): Observable<unknown> {
    const giveUp = (): void => {
      this.jetstream.ceiling = remedyOf(refusal);
    };
    if (!this.mayShedReplicas(this.shape) || refusal.code === CODES.maxStreamBytes)
      return of(giveUp());
    const shedding = this.reshape({ ...this.shape, replicas: 1 }, refusal);
    return concat(shedding.pipe(tap(giveUp)), timer(USAGE_LAG_MS));
  }

  /** Emits the refusal, if the broker has no room for this shape. */
  private reshape(shape: Shape, reason?: JetStreamApiError): Observable<JetStreamApiError> {
    const update = ({ streams }: JetStreamManager): Promise<unknown> =>
      streams.update(streamName(this.run), this.limits(shape)).catch((error: unknown) => {
        if (error instanceof JetStreamApiError && isOutOfRoom(error)) return error;
        throw error;
      });
    // Apart from the run's own requests, since no round waits for a renewal.
    return new JetStream(this.broker).request(update).pipe(
      tap((outcome) => outcome instanceof JetStreamApiError || this.adopt(shape, reason)),
      filter((outcome) => outcome instanceof JetStreamApiError),
    );
  }

  private adopt(shape: Shape, reason: JetStreamApiError | undefined): void {
    const hasShed = shape.replicas < this.shape.replicas;
    this.shape = shape;
    if (hasShed && reason && reason.code !== CODES.notClustered) this.onOneReplica(reason.message);
  }

  private limits({ replicas, room }: Shape) {
    const { settings } = this.broker;
    const size = room === undefined ? -1 : Math.floor(this.jobBytes + room);
    const ageMs = this.createdAt === undefined ? 0 : performance.now() - this.createdAt;
    return {
      num_replicas: replicas,
      max_bytes: settings.maxBytes ?? size,
      // See lifecycle.ts. The server fits its duplicate window to this and to its own limit.
      max_age: nanos(Math.ceil(ageMs + 1000 * expiryOf(settings))),
    };
  }

  /**
   * Replicas agree on when a stream is full, but each judges the account's limit for itself, and
   * drops a frame that the leader has confirmed. So there a stream gets a size, and is full first.
   */
  private firstRoom(replicas: number): number | undefined {
    const { account, hasPeers } = this.broker;
    const { limits } = account.tiers?.[replicas === 1 ? 'R1' : 'R3'] ?? account;
    const share = limits.max_storage > 0 ? (FIRST_SHARE * limits.max_storage) / replicas : Infinity;
    const needsSize = limits.max_bytes_required || (hasPeers && replicas > 1 && share < Infinity);
    return needsSize ? Math.min(ROOM.first, share) : undefined;
  }

  /** A cluster of fewer than three gives no reason for its refusal, and waiting would not change it. */
  private mayGainPeers({ code, message }: JetStreamApiError): boolean {
    const reachable = this.broker.connection.info?.connect_urls?.length ?? REPLICAS;
    const isPassing = code === CODES.noSuitablePeers && /offline|miscellaneous/.test(message);
    return isPassing && reachable >= REPLICAS;
  }

  private mayShedReplicas({ replicas }: Shape): boolean {
    return replicas > 1 && this.broker.settings.replicas === undefined;
  }

  private concede(shape: Shape, error: JetStreamApiError): Shape | undefined {
    const { replicas, room } = shape;
    if (error.code === CODES.maxBytesRequired && room === undefined)
      return { replicas, room: ROOM.first };
    if (isOutOfRoom(error) && room !== undefined && room > ROOM.least)
      return { replicas, room: room / 4 };
    const wantsFewer = isOutOfRoom(error) || NO_REPLICAS.includes(error.code);
    return wantsFewer && this.mayShedReplicas(shape)
      ? { replicas: 1, room: this.firstRoom(1) }
      : undefined;
  }
}

function isOutOfRoom({ code, message }: JetStreamApiError): boolean {
  return NO_ROOM.includes(code) || (code === CODES.noSuitablePeers && message.includes('storage'));
}
