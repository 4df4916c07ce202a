// An account's limits cannot all be read in advance, so the stream is asked for as a run would like
// it, and each refusal is met with the next best thing that the operator has left open.
import {
  DiscardPolicy,
  JetStreamApiError,
  type JetStreamManager,
  StorageType,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/nats-core';
import type { Observable } from 'rxjs';
import { CODES, type JetStream } from '../connection/jetstream.js';
import type { Settings } from '../settings.js';
import { logSubject, streamName } from '../subjects.js';
import { expiryOf } from './lifecycle.js';

/** The fewest that survive the loss of a server. Two would stop when either is lost. */
const REPLICAS = 3;
/** What is reserved for frames where the account insists on a size. */
const MOST_ROOM = 2 ** 28;
const LEAST_ROOM = 2 ** 18;

const NO_ROOM: readonly number[] = [
  CODES.accountStorage,
  CODES.serverStorage,
  CODES.maxStreamBytes,
];
const NO_PEERS: readonly number[] = [CODES.noSuitablePeers, CODES.insufficientResources];
const NO_REPLICAS: readonly number[] = [CODES.notClustered, CODES.noTier];

interface Shape {
  readonly replicas: number;
  /** Bytes beside the job's. Undefined for no limit. */
  readonly room?: number | undefined;
}

export function createStream(
  jetstream: JetStream,
  run: string,
  jobBytes: number,
): Observable<unknown> {
  const { settings } = jetstream.broker;
  const add = (manager: JetStreamManager, shape: Shape): Promise<unknown> =>
    manager.streams
      .add({
        name: streamName(run),
        subjects: [logSubject(settings.fleet, run, '*')],
        storage: StorageType.File,
        num_replicas: shape.replicas,
        max_bytes: settings.maxBytes ?? (shape.room === undefined ? -1 : jobBytes + shape.room),
        // A full stream must refuse new frames, since a successor needs the old ones.
        discard: DiscardPolicy.New,
        // The server fits its duplicate window to this and to its own limit.
        max_age: nanos(Math.ceil(1000 * expiryOf(settings))),
      })
      .catch((error: unknown) => {
        if (!(error instanceof JetStreamApiError)) throw error;
        // An earlier try got through, and only its answer was lost.
        if (error.code === CODES.streamExists) return;
        const next = concede(shape, error, settings);
        if (next) return add(manager, next);
        throw error;
      });
  return jetstream.request((manager) => add(manager, { replicas: settings.replicas ?? REPLICAS }));
}

function concede(
  { replicas, room }: Shape,
  { code, message }: JetStreamApiError,
  settings: Settings,
): Shape | undefined {
  if (code === CODES.maxBytesRequired && room === undefined) return { replicas, room: MOST_ROOM };
  const lacksRoom =
    NO_ROOM.includes(code) || (NO_PEERS.includes(code) && message.includes('storage'));
  if (lacksRoom && room !== undefined && room > LEAST_ROOM) return { replicas, room: room / 4 };
  const wantsFewer = lacksRoom || NO_PEERS.includes(code) || NO_REPLICAS.includes(code);
  return wantsFewer && replicas > 1 && settings.replicas === undefined
    ? { replicas: 1 }
    : undefined;
}
