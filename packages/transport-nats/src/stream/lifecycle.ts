// JetStream has no lease on a stream, so the age limit serves as one. A living owner keeps raising
// it to the run's age plus the expiry. Once the owner is dead the broker itself drops the frames,
// the oldest first, and whoever sees that a stream has lost its first message removes the rest.
import { StorageType, type StreamInfo } from '@nats-io/jetstream';
import { nanos } from '@nats-io/nats-core';
import { exhaustMap, ignoreElements, interval, type Observable } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { isRunStream, logSubject, streamName } from '../subjects.js';

const DAY_SECONDS = 86_400;
const MAX_DUPLICATE_WINDOW_MS = 120_000;
const RENEWALS_PER_EXPIRY = 6;

export function expiryOf({ expiry, deadline }: Broker['settings']): number {
  return Math.min(DAY_SECONDS, Math.max(1, expiry ?? Math.max(60, 2 * deadline)));
}

export function createStream(broker: Broker, run: string): Observable<unknown> {
  const expiryMs = Math.ceil(1000 * expiryOf(broker.settings));
  return broker.persist(() =>
    broker.manager.streams.add({
      name: streamName(run),
      subjects: [logSubject(broker.settings.fleet, run, '*')],
      storage: StorageType.File,
      max_age: nanos(expiryMs),
      duplicate_window: nanos(Math.min(expiryMs, MAX_DUPLICATE_WINDOW_MS)),
    }),
  );
}

/** Keeps a new stream whole while subscribed. */
export function renewStream(broker: Broker, run: string): Observable<never> {
  const expiryMs = 1000 * expiryOf(broker.settings);
  const born = performance.now();
  const renew = (): Promise<unknown> =>
    broker.manager.streams.update(streamName(run), {
      max_age: nanos(Math.ceil(performance.now() - born + expiryMs)),
    });
  return interval(expiryMs / RENEWALS_PER_EXPIRY).pipe(
    exhaustMap(() => broker.persist(renew)),
    ignoreElements(),
  );
}

export function removeStream(broker: Broker, run: string): Promise<void> {
  return broker.tryBriefly(() => broker.manager.streams.delete(streamName(run)));
}

/** Removes the fleet's streams whose owners died. */
export function sweepStreams(broker: Broker): Promise<void> {
  const { streams } = broker.manager;
  return broker.tryBriefly(async () => {
    for await (const info of streams.list(logSubject(broker.settings.fleet, '*', '*'))) {
      if (isAbandoned(info)) await streams.delete(info.config.name);
    }
  });
}

function isAbandoned({ config, state, created }: StreamInfo): boolean {
  // A stream that was never written to has no message to expire. A day is beyond any clock's error.
  const neverUsed = state.last_seq === 0 && Date.now() - Date.parse(created) > 1000 * DAY_SECONDS;
  return isRunStream(config.name) && (state.first_seq > 1 || neverUsed);
}
