import type { JetStreamClient } from '@nats-io/jetstream';
import { Mailbox, type Port } from '@roundtable/core/transport';
import { filter, map, mergeMap, type Observable, Subject, type Subscription } from 'rxjs';
import type { Broker } from '../connection/broker.js';
import { logSubject, streamName } from '../subjects.js';
import { Assembler, type Chunk, splitFrame } from './chunks.js';
import { follow } from './consumer.js';

/** Chunks that may await the broker's receipt at once. */
const WINDOW = 16;

type Box = number | 'job';

interface AddressedChunk extends Chunk {
  readonly box: Box;
}

/** A run's stream: one subject holds the job, and one for each party the frames sent to it. */
export class RunLog {
  private readonly client: JetStreamClient;

  /** Every party cuts at the same `partBytes`, so that a replay repeats its chunks exactly. */
  constructor(
    private readonly broker: Broker,
    private readonly run: string,
    private readonly partBytes: number,
  ) {
    this.client = broker.manager.jetstream();
  }

  letters(box: Box, frame: Uint8Array): AddressedChunk[] {
    return splitFrame(frame, this.partBytes).map((chunk) => ({ ...chunk, box }));
  }

  /** Emits a receipt for each letter that the broker has stored. */
  store(letters: Observable<AddressedChunk>): Observable<unknown> {
    const publish = ({ box, id, bytes }: AddressedChunk): Promise<unknown> =>
      this.client.publish(this.subject(box), bytes, { msgID: `${box}.${id}` });
    return letters.pipe(mergeMap((letter) => this.broker.persist(() => publish(letter)), WINDOW));
  }

  /** Every frame that was ever put in a box, and those still to come. */
  read(box: Box): Observable<Uint8Array> {
    const assembler = new Assembler();
    return follow(this.broker, streamName(this.run), this.subject(box)).pipe(
      map((chunk) => assembler.add(chunk)),
      filter((frame) => frame !== undefined),
    );
  }

  /**
   * A party's port, open for as long as `lifetime`. A fault in reading fails the port. One in
   * writing goes to `onWriteError`, since the party could not report it in a frame.
   */
  port(party: number, lifetime: Subscription, onWriteError: (error: unknown) => void): Port {
    const mailbox = new Mailbox();
    const outgoing = new Subject<AddressedChunk>();
    lifetime.add(() => mailbox.close());
    lifetime.add(this.store(outgoing).subscribe({ error: onWriteError }));
    lifetime.add(
      this.read(party).subscribe({
        next: (frame) => mailbox.put(frame),
        error: (error: unknown) => mailbox.fail(error),
      }),
    );
    return {
      frames: mailbox.frames,
      send: (to, frame) => {
        for (const letter of this.letters(to, frame)) outgoing.next(letter);
      },
    };
  }

  private subject(box: Box): string {
    return logSubject(this.broker.settings.fleet, this.run, box);
  }
}
