import { RunError } from '../model/run-error.js';
import { type Frame, malformed, type ReceivedFrame } from './frame.js';

/** In a round, a party sends another at most two frames: its broadcasts, and one of another type. */
export type Channel = number;

export const channelOf = ({ type, from }: Pick<Frame, 'type' | 'from'>): Channel =>
  2 * from + Number(type === 'broadcast');

export const senderOn = (channel: Channel): number => channel >> 1;

/** The frames of one round. */
export type Arrivals = ReadonlyMap<Channel, Frame>;

/** Turns frames that come in any order, some of them twice, into whole rounds in order. */
export class Barrier {
  private next = 1;
  private readonly waiting = new Map<number, Map<Channel, Frame>>();
  /** Of every frame admitted, by round and channel. */
  private readonly checksums = new Map<number, number[]>();

  /** `dueAfter` gives the channels that a round waits for, as far as its frames so far tell. */
  constructor(private readonly dueAfter: (arrived: Arrivals) => readonly Channel[]) {}

  /** What the earliest unfinished round still waits for. */
  get missing(): Channel[] {
    const arrived: Arrivals = this.waiting.get(this.next) ?? new Map();
    return this.dueAfter(arrived).filter((channel) => !arrived.has(channel));
  }

  /** Returns the rounds that this frame completes. */
  admit(frame: ReceivedFrame): Arrivals[] {
    if (this.isRepeat(frame)) return [];
    if (frame.round < this.next) throw undue(frame);
    const arrived = this.waiting.get(frame.round) ?? new Map<Channel, Frame>();
    this.waiting.set(frame.round, arrived.set(channelOf(frame), frame));

    const opened: Arrivals[] = [];
    for (;;) {
      const frames = this.waiting.get(this.next);
      if (!frames || this.missing.length > 0) return opened;
      const due = new Set(this.dueAfter(frames));
      for (const [channel, one] of frames) if (!due.has(channel)) throw undue(one);
      opened.push(frames);
      this.waiting.delete(this.next++);
    }
  }

  /** A repeat that differs is a replay gone astray, which would mix two runs into one answer. */
  private isRepeat(frame: ReceivedFrame): boolean {
    const { from, round, checksum } = frame;
    const known = this.checksums.get(round) ?? [];
    this.checksums.set(round, known);
    const earlier: number | undefined = known[channelOf(frame)];
    known[channelOf(frame)] = checksum;
    if (earlier === undefined) return false;
    if (earlier === checksum) return true;
    throw new RunError(
      'frame',
      `Host ${from} sent two different frames for round ${round}. A restarted host must have the ` +
        'same data and code as before, and a protocol must take its randomness from node.random().',
      { round },
    );
  }
}

const undue = ({ type, from, round }: Frame): RunError =>
  malformed(`no ${type} frame is due from party ${from} in round ${round}`);
