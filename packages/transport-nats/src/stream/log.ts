import type { JetStreamClient, JetStreamManager } from '@nats-io/jetstream';
import { Mailbox, type Port } from '@roundtable/core/transport';
import { filter, map, mergeMap, type Observable, Subject, type Subscription } from 'rxjs';
import type { JetStream } from '../connection/jetstream.js';
import { logSubject, streamName } from '../subjects.js';
import { Assembler, type Chunk, splitFrame } from './chunks.js';
import { consume } from './consumer.js';

/** Chunks that may await the broker's receipt at once. */
const WINDOW = 16;

type Box = number | 'job';

interface AddressedChunk extends Chunk {
  readonly box: Box;
}

/** A run's stream: one subject holds the job, and one for each party the frames sent to it. */
export class RunLog {
  private client: JetStreamClient | undefined;

  /** Every party cuts at the same `partBytes`, so that a replay repeats its chunks exactly. */
  constructor(
    private readonly jetstream: JetStream,
    private readonly run: string,
    private readonly partBytes: number,
  ) {}

  chunks(box: Box, frame: Uint8Array): AddressedChunk[] {
    return splitFrame(frame, this.partBytes).map((chunk) => ({ ...chunk, box }));
  }

  /** Emits a receipt for each chunk that the broker has stored. */
  store(chunks: Observable<AddressedChunk>): Observable<unknown> {
    const publish = ({ box, id, bytes }: AddressedChunk): Observable<unknown> =>
      this.jetstream.request(
        (manager) =>
          this.clientOf(manager).publish(this.subject(box), bytes, { msgID: `${box}.${id}` }),
        bytes.length,
      );
    return chunks.pipe(mergeMap(publish, WINDOW));
  }

  /** Every frame ever put in a box, and those still to come. A party reads one box at a time. */
  read(box: Box, party: number): Observable<Uint8Array> {
    const source = { stream: streamName(this.run), subject: this.subject(box), party };
    const assembler = new Assembler();
    return consume(this.jetstream, source).pipe(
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
      this.read(party, party).subscribe({
        next: (frame) => mailbox.put(frame),
        error: (error: unknown) => mailbox.fail(error),
      }),
    );
    return {
      frames: mailbox.frames,
      send: (to, frame) => {
        for (const chunk of this.chunks(to, frame)) outgoing.next(chunk);
      },
    };
  }

  private clientOf(manager: JetStreamManager): JetStreamClient {
    this.client ??= manager.jetstream();
    return this.client;
  }

  private subject(box: Box): string {
    return logSubject(this.jetstream.broker.settings.fleet, this.run, box);
  }
}
