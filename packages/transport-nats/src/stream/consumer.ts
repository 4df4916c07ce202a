import {
  AckPolicy,
  type Consumer,
  type ConsumerMessages,
  DeliverPolicy,
  type JetStreamManager,
} from '@nats-io/jetstream';
import { type NatsConnection, nanos } from '@nats-io/nats-core';
import { concatMap, filter, Observable, repeat, takeUntil } from 'rxjs';
import type { JetStream } from '../connection/jetstream.js';
import { newId } from '../subjects.js';
import { RETRY_MS } from '../time.js';

/** Chunks that the broker may send ahead, well below what would make it drop a slow reader. */
const WINDOW = 64;
const HEARTBEAT_MS = 2500;
const IDLE_MS = 30_000;
const LOSSES = ['heartbeats_missed', 'consumer_deleted', 'no_responders'];

export interface Source {
  readonly stream: string;
  readonly subject: string;
  /** Each party has one consumer at a time, whichever process plays it. */
  readonly party: number;
}

/**
 * Every message of one subject of a stream, from the first, once and in order.
 *
 * Whenever something may have been lost, a new consumer starts after the last message seen. The
 * client's ordered consumer notices a loss only at the next message, and at a barrier none follows.
 */
export function consume(jetstream: JetStream, source: Source): Observable<Uint8Array> {
  const { broker } = jetstream;
  let next = 1;

  const create = async (manager: JetStreamManager): Promise<[Consumer, number]> => {
    const prefix = `party${source.party}-`;
    for (const name of await consumerNames(broker.connection, manager, source.stream)) {
      // One that lives on a dead server is removed too, but no answer would ever say so.
      if (name.startsWith(prefix)) manager.consumers.delete(source.stream, name).catch(() => {});
    }
    const info = await manager.consumers.add(source.stream, {
      name: prefix + newId(),
      filter_subject: source.subject,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: next,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(IDLE_MS),
      mem_storage: true,
      num_replicas: 1,
    });
    // The server puts its max_request_batch here, and drops a request for more.
    const window = Math.min(WINDOW, info.config.max_batch || WINDOW);
    return [manager.jetstream().consumers.getConsumerFromInfo(info), window];
  };

  /** Completes when the consumer has lost its place. */
  const drain = ([consumer, window]: [Consumer, number]): Observable<Uint8Array> =>
    new Observable((subscriber) => {
      let delivered = 0;
      const end = (): void => subscriber.complete();
      const consuming = consumer.consume({
        bind: true,
        max_messages: window,
        idle_heartbeat: HEARTBEAT_MS,
        callback(message) {
          if (subscriber.closed) return;
          if (message.info.deliverySequence !== ++delivered) return end();
          next = message.seq + 1;
          subscriber.next(message.data);
        },
      });
      const watch = async (messages: ConsumerMessages): Promise<void> => {
        for await (const status of messages.status()) {
          if (status.type === 'heartbeat' && status.lastConsumerSequence > delivered) return;
          if (LOSSES.includes(status.type)) return;
        }
      };
      consuming.then(watch).then(end, end);
      return () => void consuming.then((messages) => messages.stop(), end);
    });

  const offline = broker.online.pipe(filter((isOnline) => !isOnline));
  return jetstream.request(create).pipe(
    concatMap((consumer) => drain(consumer).pipe(takeUntil(offline))),
    repeat({ delay: RETRY_MS }),
  );
}

/** The client offers only a full list, for which a cluster waits on its dead servers. */
async function consumerNames(
  connection: NatsConnection,
  manager: JetStreamManager,
  stream: string,
): Promise<string[]> {
  const { apiPrefix, timeout = HEARTBEAT_MS } = manager.getOptions();
  const reply = await connection.request(`${apiPrefix}.CONSUMER.NAMES.${stream}`, '', { timeout });
  return reply.json<{ consumers?: string[] | null }>().consumers ?? [];
}
