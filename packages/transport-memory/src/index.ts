import {
  checkParameters,
  countParameter,
  Mailbox,
  type Port,
  runHost,
  splitRanks,
  type Transport,
} from '@roundtable/core/transport';

export interface MemoryOptions {
  /** Default 1. More hosts give the same result, and exchange the frames a network would carry. */
  readonly hosts?: number | undefined;
}

/** Runs every host in the calling thread. */
export function memory({ hosts = 1 }: MemoryOptions = {}): Transport {
  return {
    async open(job, { n }) {
      const boundaries = splitRanks(n, hosts);
      const mailboxes = boundaries.map(() => new Mailbox());
      const portOf = (party: number): Port => ({
        frames: mailboxes[party].frames,
        send: (to, frame) => mailboxes[to].put(frame),
        multicast(to, frame) {
          for (const host of to) mailboxes[host].put(frame);
        },
      });
      const running = Array.from({ length: hosts }, (_, index) =>
        runHost(job, { index, boundaries }, portOf(index)),
      );
      return {
        boundaries,
        port: portOf(hosts),
        async close() {
          for (const mailbox of mailboxes) mailbox.close();
          await Promise.all(running);
        },
      };
    },
  };
}

/** The transport of `memory:` or `memory:?hosts=3`. */
export function fromUrl(url: URL): Transport {
  checkParameters(url, ['hosts']);
  return memory({ hosts: countParameter(url, 'hosts') });
}
