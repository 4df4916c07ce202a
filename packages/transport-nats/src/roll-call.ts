// A run's coordinator calls the roll several times a second, and every host of the fleet answers.
// That one exchange finds hosts, seats them, and tells each side that the other is alive.
import type { Msg } from '@nats-io/nats-core';
import { isRange } from './host/options.js';
import { isDomain, isId } from './subjects.js';
import { printable } from './text.js';

/** Of calls, chunks and the shipped job together. Raise it when any of them changes. */
export const FORMAT = 2;

export const TOO_OLD = 'runs a release of Roundtable that is too old for this run';

export interface Call {
  readonly format: number;
  readonly run: string;
  /** Counts the calls, so that silence is measured without comparing clocks. */
  readonly turn: number;
  readonly protocol: string;
  readonly version: number;
  /** Whether the run needs hosts that hold their own nodes. */
  readonly held: boolean;
  /** Seconds without a call after which the run is dead. */
  readonly expiry: number;
  /** Present once the job is in the run's stream. */
  readonly seating?: Seating | undefined;
  /** The run has its result, and waits only for the hosts that want their outputs. */
  readonly finished?: boolean;
  readonly ended?: boolean;
}

export interface Seating {
  /** Host ids by seat. The coordinator alone writes this list, so no seat has two owners. */
  readonly hosts: readonly string[];
  /** Of the job. */
  readonly digest: string;
  readonly partBytes: number;
  /** The JetStream domain of the run's stream. */
  readonly domain?: string | undefined;
  /** What to raise if the stream is full. Absent while the coordinator can still enlarge it. */
  readonly ceiling?: string | undefined;
  /** Set once a cluster keeps only one copy of the stream, unasked. */
  readonly hasOneReplica?: boolean | undefined;
}

export interface Answer {
  readonly host: string;
  readonly name: string;
  readonly turn: number;
  readonly share?: Share | undefined;
  /** The revision of each feature of its engine. No host of format 1 states them. */
  readonly engine?: Readonly<Record<string, number>> | undefined;
  /** Of its connection. */
  readonly maxPayload?: number | undefined;
  /** That of its own JetStream. */
  readonly domain?: string | undefined;
  /** Why the host cannot take part, as the rest of a sentence that starts with its name. */
  readonly refusal?: string | undefined;
  /** What went wrong in its seat. */
  readonly failure?: string | undefined;
  /** Present while it waits for the broker. */
  readonly obstacle?: string | undefined;
  /** While the stream is too full for one of its frames. */
  readonly lacksRoom?: boolean | undefined;
  /** Until it has handed its nodes' outputs to whoever serves it. */
  readonly wantsOutputs?: boolean | undefined;
}

/** What a host tells of its holding. */
export interface Share {
  readonly n: number;
  readonly first: number;
  readonly count: number;
  readonly digest: string;
}

const isText = (value: unknown): value is string => typeof value === 'string';
const isPositive = (value: unknown): boolean => typeof value === 'number' && value > 0;

function contentOf(message: Msg): object {
  try {
    return Object(message.json());
  } catch {
    return {};
  }
}

/** Anyone on the broker can write to the subject, so what is not a call is passed over. */
export function readCall(message: Msg): Call | undefined {
  const call = contentOf(message) as Call;
  const { format, run, turn, protocol, version, expiry, seating } = call;
  const sound =
    isId(run) &&
    isText(protocol) &&
    [format, turn, version, expiry].every((number) => typeof number === 'number') &&
    (format !== FORMAT || seating === undefined || isSeating(Object(seating)));
  return sound ? call : undefined;
}

function isSeating({ hosts, digest, partBytes, domain, ceiling = '' }: Partial<Seating>): boolean {
  const isSize = Number.isInteger(partBytes) && isPositive(partBytes);
  const areTexts = isText(digest) && isText(ceiling) && (domain === undefined || isDomain(domain));
  return Array.isArray(hosts) && isSize && areTexts;
}

export function readAnswer(message: Msg): Answer | undefined {
  const answer = contentOf(message) as Answer;
  const { host, name, turn, share, engine, maxPayload, domain } = answer;
  if (!isId(host) || !isText(name) || !Number.isInteger(turn)) return undefined;
  if (share !== undefined && !(isRange(Object(share)) && isText(share.digest))) return undefined;
  const sentence = (text: unknown): string | undefined =>
    isText(text) ? printable(text, 2000) : undefined;
  return {
    host,
    name: printable(name),
    turn,
    share,
    engine: engine && Object.values(engine).every(Number.isInteger) ? engine : undefined,
    maxPayload: isPositive(maxPayload) ? maxPayload : undefined,
    domain: isDomain(domain) ? domain : undefined,
    refusal: sentence(answer.refusal),
    failure: sentence(answer.failure),
    obstacle: sentence(answer.obstacle),
    lacksRoom: answer.lacksRoom === true,
    wantsOutputs: answer.wantsOutputs === true,
  };
}
