// A transport of one's own, and the three that are shipped.
import {
  type Faults,
  type RunError,
  registerScheme,
  resolveTransport,
  type Transport,
  type TransportFactory,
  withFaults,
} from '@roundtable/core';
import {
  type ConformanceNeeds,
  type ConformanceOptions,
  testTransport,
} from '@roundtable/core/conformance';
import {
  checkParameters,
  countParameter,
  decodeValue,
  encodeValue,
  type Job,
  type Transport as KitTransport,
  Mailbox,
  type OpenRequest,
  type Plan,
  type Port,
  runHost,
  type Seat,
  type Session,
  splitRanks,
} from '@roundtable/core/transport';
import { type MemoryOptions, memory, fromUrl as memoryFromUrl } from '@roundtable/transport-memory';
import {
  type Holding,
  type NatsOptions,
  nats,
  fromUrl as natsFromUrl,
  type ServeEvent,
  type ServeOptions,
  serve,
} from '@roundtable/transport-nats';
import { type WorkerOptions, worker, fromUrl as workerFromUrl } from '@roundtable/transport-worker';
import { auction } from './protocol.js';

class Loopback implements KitTransport {
  readonly remote = false;

  constructor(private readonly hosts: number) {}

  async open(
    { protocol, instance, plan, inspect }: Job,
    { n, signal, deadline }: OpenRequest,
  ): Promise<Session> {
    signal.throwIfAborted();
    const bytes: Uint8Array = encodeValue(plan);
    const job: Job = { protocol, instance, inspect, plan: decodeValue(bytes) as Plan };
    const boundaries: number[] = splitRanks(n, this.hosts);
    const boxes = boundaries.map(() => new Mailbox());
    const portOf = (party: number): Port => ({
      frames: boxes[party].frames,
      send: (to, frame) => boxes[to].put(frame),
    });
    const seats: Seat[] = boundaries.slice(1).map((_, index) => ({ index, boundaries }));
    const hosts: Promise<RunError | undefined>[] = seats.map((seat) =>
      runHost(job, seat, portOf(seat.index)),
    );
    signal.addEventListener('abort', () => boxes[this.hosts].fail(signal.reason));
    return {
      boundaries,
      deadline,
      port: portOf(this.hosts),
      describeHost: (host) => `loop ${host.toFixed()}`,
      async close() {
        for (const box of boxes) box.close();
        await Promise.all(hosts);
      },
    };
  }
}

const factory: TransportFactory = (url) => {
  checkParameters(url, ['hosts']);
  return new Loopback(countParameter(url, 'hosts') ?? 1);
};
registerScheme('loop', factory);
registerScheme('later', async (url) => factory(url));

const faults: Required<Faults> = { seed: 1, delay: 2, reorder: 0.2, duplicate: 0.2 };
const plan: Plan = {
  seed: 1,
  bandwidth: 4,
  audit: false,
  trace: { watch: 1, messagesUpTo: 1 },
  faults,
};
const request: OpenRequest = { n: 2, signal: AbortSignal.timeout(1000), deadline: undefined };
const session = await (await resolveTransport('loop:')).open(
  { protocol: auction, instance: [1, 2], plan },
  request,
);
session.port.frames.subscribe((frame) => session.port.send(0, frame));
export const wrapper: Transport = {
  open: async () => ({
    boundaries: session.boundaries,
    port: session.port,
    close: () => session.close(),
  }),
};

const conformance: ConformanceOptions = {
  test: (title, body) => body().then(() => title.trim()),
  setUp: ({ hosts, protocols }: ConformanceNeeds) => `loop:?hosts=${hosts + protocols.length}`,
  tearDown: () => {},
};
testTransport(conformance);

const inMemory: MemoryOptions = { hosts: 2 };
const onThreads: WorkerOptions = { threads: 2 };
const url = new URL('nats://127.0.0.1');
const onBroker: NatsOptions = {
  url,
  hosts: 2,
  deadline: 30,
  expiry: 60,
  fleet: 'a',
  token: 't',
  user: 'u',
  password: 'p',
  creds: 'c',
  ca: 'a',
  cert: 'c',
  key: 'k',
};
export const transports: Transport[] = [
  memory(),
  memory(inMemory),
  memoryFromUrl(url),
  worker(),
  worker(onThreads),
  workerFromUrl(url),
  nats(),
  nats(onBroker),
  nats({ url: url.href }),
  natsFromUrl(url),
  await resolveTransport(url),
  await resolveTransport(wrapper),
  await withFaults('loop:'),
  await withFaults(wrapper, faults),
];
export const address: string | URL | undefined = onBroker.url;

const holding: Holding = { n: 2, first: 0, count: 1, digest: '', instance: (shipped) => shipped };
const types: ServeEvent['type'][] = [
  'connected',
  'disconnected',
  'joined',
  'left',
  'refused',
  'failed',
];
const serving: ServeOptions = {
  protocols: [auction],
  signal: request.signal,
  name: 'east',
  holding,
  onEvent: ({ type, message, run }) => void [types.includes(type), message.trim(), run?.trim()],
};
export const served: Promise<void>[] = [url, url.href, onBroker].map((where) =>
  serve(where, serving),
);
