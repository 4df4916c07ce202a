import type { Protocol } from '@roundtable/core';
import { runHost } from '@roundtable/core/transport';
import { concatMap, first, map, Observable, Subscription } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import type { Seating } from '../roll-call.js';
import { type StoredJob, unpackJob } from '../stream/job.js';
import { RunLog } from '../stream/log.js';
import type { Holding } from './options.js';

export interface Place {
  readonly run: string;
  readonly index: number;
  readonly seating: Seating;
  readonly protocol: Protocol;
  readonly holding: Holding | undefined;
}

/**
 * Plays one seat of a run while subscribed, always from the start of the log: taking over a seat is
 * no different from being the first in it. Emits a failure that the coordinator has been sent in a
 * frame, and errors with one that could not go that way.
 */
export function sit(broker: Broker, place: Place): Observable<Error> {
  const { run, index, seating, protocol, holding } = place;
  const log = new RunLog(broker, run, seating.partBytes);

  const play = ({ plan, boundaries, instance: shipped }: StoredJob): Observable<Error> =>
    new Observable((subscriber) => {
      const instance = holding ? holding.instance(shipped) : shipped;
      const lifetime = new Subscription();
      const fail = (error: unknown): void => subscriber.error(error);
      const port = log.port(index, lifetime, fail);
      runHost({ protocol, instance, plan }, { index, boundaries }, port).then(
        (failure) => failure && subscriber.next(failure),
        fail,
      );
      return lifetime;
    });

  return log.read('job').pipe(
    first(),
    map((bytes) => unpackJob(bytes, seating.digest)),
    concatMap(play),
  );
}
