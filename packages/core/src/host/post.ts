import type { Port } from '../transport/transport.js';
import { type Arrivals, channelOf } from '../wire/barrier.js';
import { decodeSections, encodeSections, type RankRange, type Section } from '../wire/exchange.js';
import { encodeFrame } from '../wire/frame.js';
import type { Dispatch } from '../wire/report.js';
import type { Sent } from './outbox.js';

/** Carries a host's messages from one round to the next: as frames to others, and in place to itself. */
export class Post {
  private readonly hosts: readonly number[];
  private readonly others: readonly number[];
  private own: readonly Section[] = [];

  constructor(
    private readonly port: Port,
    private readonly index: number,
    private readonly boundaries: readonly number[],
    private readonly bandwidth: number,
  ) {
    this.hosts = [...boundaries.keys()].slice(0, -1);
    this.others = this.hosts.filter((host) => host !== index);
  }

  /** Sends what is to be read in `round`. Where there is nothing to say, there is no frame. */
  send({ broadcasts, mail }: Sent, round: number): Dispatch {
    const { port, index, others } = this;
    const frameOf = (type: 'broadcast' | 'mail', sections: readonly Section[]): Uint8Array =>
      encodeFrame({ type, from: index, round, payload: encodeSections(sections) });
    const hasBroadcast = broadcasts.length > 0 && others.length > 0;
    if (hasBroadcast) this.sendToOthers(frameOf('broadcast', broadcasts));
    const mailedTo = others.filter((host) => mail[host].length > 0);
    for (const host of mailedTo) port.send(host, frameOf('mail', mail[host]));
    this.own = [...broadcasts, ...mail[index]];
    return { hasBroadcast, mailedTo };
  }

  /** A round's messages, in the order of the sending hosts. */
  receive(arrived: Arrivals): Section[] {
    const recipients = this.ranksOf(this.index);
    return this.hosts.flatMap((from) => {
      if (from === this.index) return this.own;
      const rules = { senders: this.ranksOf(from), recipients, bandwidth: this.bandwidth };
      return (['broadcast', 'mail'] as const).flatMap((type) => {
        const frame = arrived.get(channelOf({ type, from }));
        return frame ? decodeSections(frame.payload, rules) : [];
      });
    });
  }

  private sendToOthers(frame: Uint8Array): void {
    const { port, others } = this;
    if (port.multicast) port.multicast(others, frame);
    // Each gets a copy, because a port may hand a frame's buffer over to another thread.
    else for (const host of others) port.send(host, frame.slice());
  }

  private ranksOf(host: number): RankRange {
    return [this.boundaries[host], this.boundaries[host + 1]];
  }
}
