import { JetStreamApiError, type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import { InvalidArgumentError } from '@nats-io/nats-core';
import {
  defer,
  delay as delayBy,
  finalize,
  map,
  type Observable,
  retry,
  Subject,
  takeUntil,
  timer,
} from 'rxjs';
import { messageOf, printable } from '../text.js';
import { growingTimeout, RETRY_MS } from '../time.js';
import type { Broker } from './broker.js';

/** From `server/errors.json` of nats-server. */
export const CODES = {
  accountStorage: 10002,
  noSuitablePeers: 10005,
  unavailable: 10008,
  insufficientResources: 10023,
  maxConsumers: 10026,
  maxStreams: 10027,
  serverStorage: 10047,
  invalidStream: 10052,
  streamExists: 10058,
  streamNotFound: 10059,
  notClustered: 10074,
  notEnabled: 10076,
  storeFailed: 10077,
  maxBytesRequired: 10113,
  streamOffline: 10118,
  noTier: 10120,
  maxStreamBytes: 10122,
} as const;

/** Refusals that no amount of waiting mends, with the setting behind each. */
const REMEDIES: Readonly<Record<number, string>> = {
  [CODES.accountStorage]:
    "Raise the account's max_file or disk_max_stream_bytes, or lower the transport's replicas",
  [CODES.insufficientResources]: "Raise the server's max_file_store",
  [CODES.maxConsumers]:
    "Raise the account's max_consumers: a run needs one for each host, and one more",
  [CODES.maxStreams]: "Raise the account's max_streams: each run needs one",
  [CODES.serverStorage]: "Raise max_file_store or the account's max_file",
  [CODES.invalidStream]: "Check the server's JetStream limits",
  [CODES.notClustered]: "Leave out the transport's replicas, or use a cluster",
  [CODES.noTier]: "Set the transport's replicas to a tier that the account has",
  [CODES.maxStreamBytes]: "Raise the account's disk_max_stream_bytes",
};
/** Refusals of a stream's size, which the user may have chosen. */
const TOO_LARGE: readonly number[] = [CODES.serverStorage, CODES.maxStreamBytes];

const PASSING: readonly number[] = [CODES.unavailable, CODES.notEnabled, CODES.streamOffline];
/** A server that is shutting down, or removing what is in the way, refuses for a moment. */
const REFUSALS_BELIEVED = 6;
/** A leader whose store is full refuses once and steps down. One with room follows by then, or none. */
const HANDOVER_MS = 2000;
/** The slowest link that a request is given time for at its first try. */
const BYTES_PER_MS = 16;

/** One run's use of JetStream: requests that outlast outages, and what holds them up. */
export class JetStream {
  /** The broker's last refusal of a request that was then tried again, in brackets, or else empty. */
  setback = '';
  /** What to raise if the run's stream is full. Until that is known, its owner can enlarge it. */
  ceiling: string | undefined;
  private readonly manager: Promise<JetStreamManager>;
  private unanswered = 0;
  /** The requests that wait for the stream to grow. */
  private readonly cramped = new Set<unknown>();

  /** The run's stream lives in the coordinator's domain, which need not be this party's. */
  constructor(
    readonly broker: Broker,
    private readonly domain = broker.domain,
  ) {
    const { connection, manager } = broker;
    const options = { checkAPI: false, timeout: manager.getOptions().timeout, domain };
    this.manager =
      domain === broker.domain ? Promise.resolve(manager) : jetstreamManager(connection, options);
  }

  /** The setback, while the broker owes an answer. */
  get obstacle(): string | undefined {
    return this.unanswered > 0 ? this.setback : undefined;
  }

  get lacksRoom(): boolean {
    return this.cramped.size > 0;
  }

  /** Repeats a request until it is answered, afresh on each connection. Only a refusal fails it. */
  request<Value>(
    send: (manager: JetStreamManager) => Promise<Value>,
    bytes = 0,
  ): Observable<Value> {
    const tryOnThisConnection = (): Observable<Value> => {
      const inTime = growingTimeout(bytes / BYTES_PER_MS);
      const fullStores = new Subject<unknown>();
      let refusals = 0;
      const delay = (error: unknown): Observable<unknown> => {
        this.noteSetback(error);
        if (wantsRoom(error)) this.cramped.add(send);
        if (this.isRefusal(error)) refusals++;
        if (isStoreFull(error)) fullStores.next(error);
        if (refusals < REFUSALS_BELIEVED) return timer(RETRY_MS);
        throw this.broker.error(this.complaintOf(error));
      };
      const stillFull = fullStores.pipe(
        delayBy(HANDOVER_MS),
        map((error) => {
          throw this.broker.error(this.complaintOf(error));
        }),
      );
      return defer(() => inTime(this.manager.then(send))).pipe(
        retry({ delay }),
        takeUntil(stillFull),
      );
    };
    return defer(() => {
      if (this.unanswered++ === 0) this.setback = '';
      return this.broker.whileOnline(tryOnThisConnection).pipe(
        finalize(() => {
          this.unanswered--;
          this.cramped.delete(send);
        }),
      );
    });
  }

  private noteSetback(error: unknown): void {
    if (error instanceof JetStreamApiError) this.setback = ` (${printable(error.message)})`;
    else if (this.domain !== undefined && Object(error).name === 'JetStreamNotEnabled')
      this.setback ||= ` (no JetStream of the domain "${this.domain}" answers)`;
  }

  /** While a cluster replaces a server it refuses in many ways, so there only a limit is final. */
  private isRefusal(error: unknown): boolean {
    if (!(error instanceof JetStreamApiError)) return error instanceof InvalidArgumentError;
    if (wantsRoom(error)) return this.ceiling !== undefined;
    return this.broker.hasPeers ? error.code in REMEDIES : !PASSING.includes(error.code);
  }

  private complaintOf(error: unknown): string {
    const complaint = `refused to store or give the run's frames: ${messageOf(error)}`;
    if (!(error instanceof JetStreamApiError)) return complaint;
    if (error.code === CODES.streamNotFound) {
      return "no longer has the run's stream: it expired, was removed, or is in another domain";
    }
    const remedy = isStreamFull(error) ? this.ceiling : REMEDIES[error.code];
    if (!remedy) return complaint;
    const isChosen = TOO_LARGE.includes(error.code) && this.broker.settings.maxBytes !== undefined;
    return `${complaint}. ${remedy}${isChosen ? ", or lower the transport's maxBytes" : ''}`;
  }
}

/** What to raise when the broker has no room for a stream of some size. */
export const remedyOf = ({ code }: JetStreamApiError): string =>
  REMEDIES[code] ?? REMEDIES[CODES.serverStorage];

const isStreamFull = (error: unknown): boolean =>
  error instanceof JetStreamApiError &&
  error.code === CODES.storeFailed &&
  error.message.includes('maximum bytes');

/** Whether a larger stream, or one with fewer replicas, might take the frame. */
const wantsRoom = (error: unknown): boolean =>
  isStreamFull(error) ||
  (error instanceof JetStreamApiError && error.code === CODES.accountStorage);

const isStoreFull = (error: unknown): boolean =>
  error instanceof JetStreamApiError && error.code === CODES.insufficientResources;
