import { JetStreamApiCodes, JetStreamApiError, type JetStreamManager } from '@nats-io/jetstream';
import {
  InvalidArgumentError,
  type Msg,
  type NatsConnection,
  PermissionViolationError,
} from '@nats-io/nats-core';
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
  retry,
  Subject,
  switchMap,
  timeout,
  timer,
} from 'rxjs';
import type { Settings } from '../settings.js';
import { messageOf, printable } from '../text.js';

export const RETRY_MS = 250;
/** A broker that is shutting down refuses good requests for a moment. */
const REFUSALS_BELIEVED = 6;
const FAREWELL_MS = 3000;

/** A connection that outlasts outages. */
export class Broker {
  readonly online = new BehaviorSubject(true);
  /** Errors when the connection is lost for good, or the broker denies a subject. */
  readonly failure = new Subject<never>();

  constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    readonly settings: Settings,
  ) {
    void this.followStatus();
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

  /** Sends without a receipt. What an outage swallows is made good by the next roll call. */
  tell(subject: string, content: object, reply = ''): void {
    if (!this.online.value || this.connection.isClosed()) return;
    this.connection.publish(subject, JSON.stringify(content), { reply });
  }

  /** Repeats a request until it completes, afresh on each connection. Only a refusal fails it. */
  persist<Value>(request: () => ObservableInput<Value>): Observable<Value> {
    const tryOnThisConnection = (): Observable<Value> => {
      let refusals = 0;
      const pause = (error: unknown): Observable<unknown> => {
        const isRefusal =
          error instanceof JetStreamApiError || error instanceof InvalidArgumentError;
        refusals = isRefusal ? refusals + 1 : 0;
        if (refusals < REFUSALS_BELIEVED) return timer(RETRY_MS);
        throw error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound
          ? this.error("no longer has the run's stream: it expired or was removed")
          : this.error(`refused to store or give the run's frames: ${messageOf(error)}`);
      };
      return defer(request).pipe(retry({ delay: pause }));
    };
    return this.online.pipe(
      switchMap((isOnline) => (isOnline ? tryOnThisConnection().pipe(materialize()) : EMPTY)),
      dematerialize(),
    );
  }

  /** For tidying up, which must neither fail nor hang. */
  async tryBriefly(request: () => Promise<unknown>): Promise<void> {
    const outcome = defer(request).pipe(
      timeout(FAREWELL_MS),
      catchError(() => EMPTY),
    );
    await lastValueFrom(outcome, { defaultValue: undefined });
  }

  async close(): Promise<void> {
    this.failure.complete();
    await this.tryBriefly(() => this.connection.close());
    // Closing overlooks a socket that is still being dialled, which would keep the process alive.
    (this.connection as NatsConnectionImpl).protocol.transport.discard();
  }

  private async followStatus(): Promise<void> {
    for await (const status of this.connection.status()) {
      if (status.type === 'disconnect') this.online.next(false);
      if (status.type === 'reconnect') this.online.next(true);
      if (status.type === 'error' && status.error instanceof PermissionViolationError) {
        this.failure.error(this.error(`denies this login the subject ${status.error.subject}`));
      }
    }
    const reason = await this.connection.closed();
    this.failure.error(
      this.error(`closed the connection: ${reason?.message ?? 'no reason given'}`),
    );
  }

  private error(what: string): Error {
    return new Error(`The broker at ${this.settings.address} ${printable(what, 300)}.`);
  }
}
