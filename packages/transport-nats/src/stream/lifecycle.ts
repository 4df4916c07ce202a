// JetStream has no lease on a stream, so the age limit serves as one. A living owner keeps raising
// it to the run's age plus the expiry. Once the owner is dead the broker itself drops the frames,
// the oldest first, and whoever sees that a stream has lost its job removes the rest.
import { JetStreamApiError, type JetStreamManager, type StreamInfo } from '@nats-io/jetstream';
import { type Broker, tryBriefly } from '../connection/broker.js';
import { CODES, JetStream } from '../connection/jetstream.js';
import type { Settings } from '../settings.js';
import { isRunStream, logSubject, streamName } from '../subjects.js';

/**
 * Whether a frame fits a stream's size is judged without its record's overhead. If that then
 * overflows, nats-server 2.9 drops the oldest message. So a stream that may fill up and grow begins
 * with so many messages that can be spared: one for each time it could double.
 */
export const PADDING = 32;

const DAY_SECONDS = 86_400;

export function expiryOf({ expiry, deadline }: Settings): number {
  return Math.min(DAY_SECONDS, Math.max(1, expiry ?? Math.max(60, 2 * deadline)));
}

/** Tries more than once, since a cluster whose store is full has just lost its leader. */
export function removeStream(broker: Broker, run: string): Promise<void> {
  const remove = ({ streams }: JetStreamManager): Promise<unknown> =>
    streams.delete(streamName(run)).catch((error: unknown) => {
      if (!(error instanceof JetStreamApiError && error.code === CODES.streamNotFound)) throw error;
    });
  return tryBriefly(() => new JetStream(broker).request(remove));
}

/** Removes the fleet's streams whose owners died. */
export function sweepStreams(broker: Broker): Promise<void> {
  const { streams } = broker.manager;
  const sweep = async (name: string): Promise<unknown> =>
    isAbandoned(await streams.info(name)) && streams.delete(name);
  return tryBriefly(async () => {
    // One by one, since for a full list a cluster waits on its dead servers.
    const names = await streams.names(logSubject(broker.settings.fleet, '*', '>')).next();
    await Promise.allSettled(names.filter(isRunStream).map(sweep));
  });
}

function isAbandoned({ state, config, created }: StreamInfo): boolean {
  // A stream that was never written to has no message to expire. A day is beyond any clock's error.
  const neverUsed = state.last_seq === 0 && Date.now() - Date.parse(created) > 1000 * DAY_SECONDS;
  const spared = config.max_bytes > 0 && state.messages > 0 ? PADDING : 0;
  return state.first_seq > 1 + spared || neverUsed;
}
