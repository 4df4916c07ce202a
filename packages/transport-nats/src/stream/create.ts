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
/** A cluster that has just formed finds no peers for a moment, which must not cost the copies. */
const PEERLESS_TRIES = 10;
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
  let peerless = 0;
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
        if (NO_PEERS.includes(error.code) && !lacksRoom(error) && ++peerless < PEERLESS_TRIES)
          throw error;
        const next = concede(shape, error, settings);
        if (next) return add(manager, next);
        throw error;
      });
  return jetstream.request((manager) => add(manager, { replicas: settings.replicas ?? REPLICAS }));
}

function lacksRoom({ code, message }: JetStreamApiError): boolean {
  return NO_ROOM.includes(code) || (NO_PEERS.includes(code) && message.includes('storage'));
}

function concede(
  { replicas, room }: Shape,
  error: JetStreamApiError,
  settings: Settings,
): Shape | undefined {
  if (error.code === CODES.maxBytesRequired && room === undefined)
    return { replicas, room: MOST_ROOM };
  if (lacksRoom(error) && room !== undefined && room > LEAST_ROOM)
    return { replicas, room: room / 4 };
  const wantsFewer = [...NO_ROOM, ...NO_PEERS, ...NO_REPLICAS].includes(error.code);
  return wantsFewer && replicas > 1 && settings.replicas === undefined
    ? { replicas: 1 }
    : undefined;
}
