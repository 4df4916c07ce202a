import { RunError } from '../model/run-error.js';
import { checksum } from '../support/hash.js';
import { type Frame, malformed } from './frame.js';

/** Turns frames that come in any order, some of them twice, into whole rounds in order. */
export class Barrier {
  private next = 1;
  private readonly waiting = new Map<number, Map<number, Frame>>();
  /** Of every frame admitted, by round and sender. */
  private readonly checksums = new Map<number, number[]>();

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
    if (this.isRepeat(frame)) return [];
    const arrived = this.waiting.get(frame.round) ?? new Map<number, Frame>();
    this.waiting.set(frame.round, arrived);
    arrived.set(frame.from, frame);

    const opened: ReadonlyMap<number, Frame>[] = [];
    for (;;) {
      const frames = this.waiting.get(this.next);
      if (frames?.size !== this.partiesOf(this.next).length) return opened;
      opened.push(frames);
      this.waiting.delete(this.next++);
    }
  }

  /** A repeat that differs is a replay gone astray, which would mix two runs into one answer. */
  private isRepeat({ from, round, payload }: Frame): boolean {
    const known = this.checksums.get(round) ?? [];
    this.checksums.set(round, known);
    const earlier: number | undefined = known[from];
    known[from] = checksum(payload);
    if (earlier === undefined) return false;
    if (earlier === known[from]) return true;
    throw new RunError(
      'frame',
      `Host ${from} sent two different frames for round ${round}. A restarted host must have the ` +
        'same data and code as before, and a protocol must take its randomness from node.random().',
      { round },
    );
  }
}
