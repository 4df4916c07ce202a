import { Observable, type Subscriber } from 'rxjs';

/** The receiving half of a port. It keeps frames until they are wanted, and never calls back inline. */
export class Mailbox {
  readonly frames: Observable<Uint8Array> = new Observable((subscriber) => {
    this.subscriber = subscriber;
    this.scheduleDelivery();
  });
  private subscriber: Subscriber<Uint8Array> | undefined;
  private queue: Uint8Array[] = [];
  private ending: ((subscriber: Subscriber<Uint8Array>) => void) | undefined;

  put(frame: Uint8Array): void {
    if (this.ending) return;
    if (this.queue.push(frame) === 1) this.scheduleDelivery();
  }

  /** Fails the port, after the frames that came before. */
  fail(error: unknown): void {
    this.ending ??= (subscriber) => subscriber.error(error);
    this.scheduleDelivery();
  }

  /** Closes the port, dropping any frames that are still queued. */
  close(): void {
    this.queue = [];
    this.ending ??= (subscriber) => subscriber.complete();
    this.scheduleDelivery();
  }

  private scheduleDelivery(): void {
    queueMicrotask(() => {
      const { subscriber, queue } = this;
      if (!subscriber) return;
      this.queue = [];
      for (const frame of queue) subscriber.next(frame);
      if (this.queue.length === 0) this.ending?.(subscriber);
    });
  }
}
