import { type Frame, malformed } from '../wire/frame.js';

/** Turns frames that come in any order, some of them twice, into whole rounds in order. */
export class Barrier {
  private next = 1;
  private readonly waiting = new Map<number, Map<number, Frame>>();

  constructor(private readonly partiesOf: (round: number) => readonly number[]) {}

  /** The parties that the earliest unfinished round still waits for. */
  get missing(): number[] {
    return this.partiesOf(this.next).filter((party) => !this.waiting.get(this.next)?.has(party));
  }

  /** Returns the rounds that this frame completes, each as its frames by sender. */
  admit(frame: Frame): ReadonlyMap<number, Frame>[] {
    if (frame.round === 0 || !this.partiesOf(frame.round).includes(frame.from)) {
      throw malformed(`no frame is due from party ${frame.from} in round ${frame.round}`);
    }
    if (frame.round < this.next) return [];
    const arrived = this.waiting.get(frame.round) ?? new Map<number, Frame>();
    this.waiting.set(frame.round, arrived);
    if (!arrived.has(frame.from)) arrived.set(frame.from, frame);

    const opened: ReadonlyMap<number, Frame>[] = [];
    for (;;) {
      const frames = this.waiting.get(this.next);
      if (frames?.size !== this.partiesOf(this.next).length) return opened;
      opened.push(frames);
      this.waiting.delete(this.next++);
    }
  }
}
