import type { JetStreamClient, JetStreamManager } from '@nats-io/jetstream';
import { Mailbox, type Port } from '@roundtable/core/transport';
import {
  filter,
  first,
  from,
  map,
  mergeMap,
  type Observable,
  range,
  Subject,
  type Subscription,
} from 'rxjs';
import type { JetStream } from '../connection/jetstream.js';
import { boxesOf, boxFor, logSubject, streamName } from '../subjects.js';
import { Assembler, type Chunk, splitFrame } from './chunks.js';
import { consume } from './consumer.js';
import { PADDING } from './lifecycle.js';

/** Chunks that may await the broker's receipt at once. */
const WINDOW = 16;
const JOB = 'job';

interface AddressedChunk extends Chunk {
  readonly box: string;
}

/** A run's stream: one subject holds the job, and the others say which parties a frame is for. */
export class RunLog {
  private client: JetStreamClient | undefined;
  private readonly parties: number;
  private readonly partBytes: number;

  /** Every party cuts at the same `partBytes`, so that a replay repeats its chunks exactly. */
  constructor(
    private readonly jetstream: JetStream,
    private readonly run: string,
    { hosts, partBytes }: { readonly hosts: readonly unknown[]; readonly partBytes: number },
  ) {
    this.parties = hosts.length + 1;
    this.partBytes = partBytes;
  }

  /** Each message is larger than the overhead of any frame's record. Emits a receipt for each. */
  storePadding(): Observable<unknown> {
    const bytes = new Uint8Array(2 * this.parties);
    return this.store(range(PADDING).pipe(map((at) => ({ box: 'padding', id: `${at}`, bytes }))));
  }

  /** Emits a receipt for each chunk. */
  storeJob(job: Uint8Array): Observable<unknown> {
    return this.store(from(this.chunks(JOB, JOB, job)));
  }

  /** A party reads either the job or its port, since it has one consumer at a time. */
  readJob(party: number): Observable<Uint8Array> {
    return this.read(JOB, party).pipe(first());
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
      this.read(boxesOf(party, this.parties), party).subscribe({
        next: (frame) => mailbox.put(frame),
        error: (error: unknown) => mailbox.fail(error),
      }),
    );
    const multicast = (to: readonly number[], frame: Uint8Array): void => {
      const box = boxFor(to, this.parties);
      for (const chunk of this.chunks(box, `${to[0]}+${to.length}`, frame)) outgoing.next(chunk);
    };
    return { frames: mailbox.frames, send: (to, frame) => multicast([to], frame), multicast };
  }

  /** `tag` keeps the broker from taking equal frames for different parties as duplicates. */
  private chunks(box: string, tag: string, frame: Uint8Array): AddressedChunk[] {
    const chunks = splitFrame(frame, this.partBytes);
    return chunks.map(({ id, bytes }) => ({ id: `${tag}.${id}`, bytes, box }));
  }

  /** Emits a receipt for each chunk that the broker has stored. */
  private store(chunks: Observable<AddressedChunk>): Observable<unknown> {
    const publish = ({ box, id, bytes }: AddressedChunk): Observable<unknown> =>
      this.jetstream.request(
        (manager) => this.clientOf(manager).publish(this.subject(box), bytes, { msgID: id }),
        bytes.length,
      );
    return chunks.pipe(mergeMap(publish, WINDOW));
  }

  /** Every frame ever put in a box, and those still to come. */
  private read(box: string, party: number): Observable<Uint8Array> {
    const source = { stream: streamName(this.run), subject: this.subject(box), party };
    const assembler = new Assembler();
    return consume(this.jetstream, source).pipe(
      map((chunk) => assembler.add(chunk)),
      filter((frame) => frame !== undefined),
    );
  }

  private clientOf(manager: JetStreamManager): JetStreamClient {
    this.client ??= manager.jetstream();
    return this.client;
  }

  private subject(box: string): string {
    return logSubject(this.jetstream.broker.settings.fleet, this.run, box);
  }
}
