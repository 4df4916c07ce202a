import type { Protocol } from '@roundtable/core';
import { runHost } from '@roundtable/core/transport';
import { concatMap, map, Observable, type Observer, Subscription } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { JetStream } from '../connection/jetstream.js';
import type { Seating } from '../roll-call.js';
import { type StoredJob, unpackJob } from '../stream/job.js';
import { RunLog } from '../stream/log.js';
import type { Holding, HostOutputs } from './options.js';

export interface Place {
  readonly run: string;
  readonly index: number;
  readonly seating: Seating;
  readonly protocol: Protocol;
  readonly holding: Holding | undefined;
}

/** Plays one seat from the start of the log: taking over is no different from being the first. */
export class Player {
  readonly jetstream: JetStream;
  /** Set once this seat's nodes have all finished. */
  outputs: HostOutputs | undefined;
  private readonly log: RunLog;
  private readonly playing: Subscription;

  /**
   * `failures.next` gets a failure that the coordinator has been sent in a frame, and
   * `failures.error` one that could not go that way.
   */
  constructor(
    broker: Broker,
    readonly place: Place,
    failures: Partial<Observer<Error>>,
  ) {
    const { run, index, seating } = place;
    this.jetstream = new JetStream(broker, seating.domain);
    this.log = new RunLog(this.jetstream, run, seating);
    this.playing = this.log
      .readJob(index)
      .pipe(
        map((bytes) => unpackJob(bytes, seating.digest)),
        concatMap((job) => this.play(job)),
      )
      .subscribe(failures);
  }

  stop(): void {
    this.playing.unsubscribe();
  }

  private play({ plan, boundaries, instance: shipped }: StoredJob): Observable<Error> {
    const { run, index, protocol, holding } = this.place;
    const onOutputs = (outputs: readonly unknown[]): void => {
      this.outputs = {
        run,
        protocol: protocol.name,
        instance: shipped,
        first: boundaries[index],
        outputs,
      };
    };
    return new Observable((subscriber) => {
      const instance = holding ? holding.instance(shipped) : shipped;
      const lifetime = new Subscription();
      const fail = (error: unknown): void => subscriber.error(error);
      const port = this.log.port(index, lifetime, fail);
      runHost({ protocol, instance, plan }, { index, boundaries, onOutputs }, port).then(
        (failure) => failure && subscriber.next(failure),
        fail,
      );
      return lifetime;
    });
  }
}
