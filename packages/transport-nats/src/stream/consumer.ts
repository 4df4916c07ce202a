import {
  AckPolicy,
  type ConsumerInfo,
  type ConsumerMessages,
  DeliverPolicy,
} from '@nats-io/jetstream';
import { nanos } from '@nats-io/nats-core';
import { concatMap, defer, Observable } from 'rxjs';
import type { Broker } from '../connection/broker.js';

/** Chunks that the broker may send ahead, well below what would make it drop a slow reader. */
const WINDOW = 64;
const HEARTBEAT_MS = 2500;
const IDLE_MS = 30_000;
const LOSSES = ['heartbeats_missed', 'consumer_deleted', 'no_responders'];

/**
 * Every message of one subject of a stream, from the first, once and in order.
 *
 * Whenever something may have been lost, a new consumer starts after the last message seen. The
 * client's ordered consumer notices a loss only at the next message, and at a barrier none follows.
 */
export function follow(broker: Broker, stream: string, subject: string): Observable<Uint8Array> {
  const { manager } = broker;
  let next = 1;

  const createConsumer = (): Promise<ConsumerInfo> =>
    manager.consumers.add(stream, {
      filter_subject: subject,
      deliver_policy: DeliverPolicy.StartSequence,
      opt_start_seq: next,
      ack_policy: AckPolicy.None,
      inactive_threshold: nanos(IDLE_MS),
      mem_storage: true,
    });

  const drain = (info: ConsumerInfo): Observable<Uint8Array> =>
    new Observable((subscriber) => {
      let delivered = 0;
      const startAgain = (): void => subscriber.error(new Error('The consumer lost its place.'));
      const consuming = manager
        .jetstream()
        .consumers.getConsumerFromInfo(info)
        .consume({
          bind: true,
          max_messages: WINDOW,
          idle_heartbeat: HEARTBEAT_MS,
          callback(message) {
            if (subscriber.closed) return;
            if (message.info.deliverySequence !== ++delivered) return startAgain();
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
      consuming.then(watch).then(startAgain, startAgain);
      return () => void consuming.then((messages) => messages.stop());
    });

  return broker.persist(() => defer(createConsumer).pipe(concatMap(drain)));
}
