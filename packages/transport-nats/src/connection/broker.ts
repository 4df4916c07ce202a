import type { JetStreamAccountStats, JetStreamManager } from '@nats-io/jetstream';
import { type Msg, type NatsConnection, PermissionViolationError } from '@nats-io/nats-core';
import type { NatsConnectionImpl } from '@nats-io/nats-core/internal';
import {
  BehaviorSubject,
  catchError,
  defer,
  dematerialize,
  EMPTY,
  lastValueFrom,
  materialize,
  Observable,
  type ObservableInput,
  Subject,
  switchMap,
  timeout,
} from 'rxjs';
import type { Settings } from '../settings.js';
import { printable } from '../text.js';

const FAREWELL_MS = 3000;
const DEFAULT_MAX_PAYLOAD = 2 ** 20;

/** A connection that outlasts outages. */
export class Broker {
  readonly online = new BehaviorSubject(true);
  /** Errors when the connection is lost for good, or the broker denies a subject. */
  readonly failure = new Subject<never>();
  /** Whether other servers stand behind this one: a cluster, or the hub of a leaf node. */
  readonly hasPeers: boolean;
  /** Of the JetStream that `manager` speaks to. */
  readonly domain: string | undefined;

  constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    readonly settings: Settings,
    /** As it stood at the login. */
    readonly account: JetStreamAccountStats,
  ) {
    this.domain = account.domain;
    this.hasPeers = Boolean(connection.info?.cluster ?? settings.domain);
    void this.followStatus();
  }

  /** The largest message that this party may send or be sent. */
  get maxPayload(): number {
    const { maxPayload = Infinity } = this.settings;
    return Math.min(maxPayload, this.connection.info?.max_payload ?? DEFAULT_MAX_PAYLOAD);
  }

  /** Subscribes for as long as the observable is, across reconnections. */
  listen(subject: string): Observable<Msg> {
    return new Observable((subscriber) => {
      const subscription = this.connection.subscribe(subject, {
        callback: (error, message) => (error ? undefined : subscriber.next(message)),
      });
      return () => subscription.unsubscribe();
    });
  }

  /**
   * Sends without a receipt. What an outage swallows is made good by the next roll call. Returns
   * false, and sends nothing, if the content is larger than `limit`.
   */
  tell(subject: string, content: object, reply = '', limit = this.maxPayload): boolean {
    const bytes = Buffer.from(JSON.stringify(content));
    if (bytes.length > limit) return false;
    if (this.online.value && !this.connection.isClosed())
      this.connection.publish(subject, bytes, { reply });
    return true;
  }

  /** Drops a task when the connection drops, and starts it afresh on the next, until it ends. */
  whileOnline<Value>(task: () => Observable<Value>): Observable<Value> {
    return this.online.pipe(
      switchMap((isOnline) => (isOnline ? task().pipe(materialize()) : EMPTY)),
      dematerialize(),
    );
  }

  error(what: string): Error {
    return new Error(`The broker at ${this.settings.address} ${printable(what, 300)}.`);
  }

  async close(): Promise<void> {
    this.failure.complete();
    await hangUp(this.connection);
  }

  private async followStatus(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (status.type === 'disconnect') this.online.next(false);
      if (status.type === 'reconnect') this.online.next(true);
      // In lame-duck mode a server has stopped its JetStream, but keeps its clients for minutes.
      if (status.type === 'ldm') this.connection.reconnect().catch(() => {});
      if (status.type === 'error' && status.error instanceof PermissionViolationError) {
        this.failure.error(this.error(`denies this login the subject ${status.error.subject}`));
      }
    }
    const reason = await this.connection.closed();
    this.failure.error(
      this.error(`closed the connection: ${reason?.message ?? 'no reason given'}`),
    );
  }
}

export async function hangUp(connection: NatsConnection): Promise<void> {
  await tryBriefly(() => connection.close());
  // Closing overlooks a socket that is still being dialled, which would keep the process alive.
  (connection as NatsConnectionImpl).protocol.transport.discard();
}

/** For tidying up, which must neither fail nor hang. */
export async function tryBriefly(request: () => ObservableInput<unknown>): Promise<void> {
  const outcome = defer(request).pipe(
    timeout(FAREWELL_MS),
    catchError(() => EMPTY),
  );
  await lastValueFrom(outcome, { defaultValue: undefined });
}
