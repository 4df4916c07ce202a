import { randomBytes } from 'node:crypto';

/** Releases of format 1 had no number here. They must not take a padded stream for an abandoned one. */
const STREAM_PREFIX = 'roundtable-2-';

/** Of a run, or of one life of a host. */
export const newId = (): string => randomBytes(12).toString('hex');

/** Ids from the wire go into subjects and stream names, so they are held to this shape. */
export const isId = (text: unknown): boolean =>
  typeof text === 'string' && /^[0-9a-f]{24}$/.test(text);

/** A domain goes into the subjects of JetStream's API as one token. */
export const isDomain = (text: unknown): boolean =>
  typeof text === 'string' && /^[^.*>\s\p{Cc}]+$/u.test(text);

/** Dots, wildcards and spaces mean something in a subject, so a fleet's name is escaped. */
function prefix(fleet: string): string {
  const token = fleet.replace(/[^A-Za-z0-9-]/gu, (sign) => `_${Buffer.from(sign).toString('hex')}`);
  return `roundtable.${token}`;
}

export const callSubject = (fleet: string): string => `${prefix(fleet)}.call`;

/** `box` is `job`, `padding`, one of the two below, or a wildcard. */
export const logSubject = (fleet: string, run: string, box: string): string =>
  `${prefix(fleet)}.run.${run}.${box}`;

// A frame's subject has a token for each party, which is 1 if the frame is for that party. So the
// broker stores a frame for many once, and a party finds all of its frames with a single filter,
// which is all that a consumer of nats-server 2.9 can have.
export const boxFor = (readers: readonly number[], parties: number): string =>
  tokens(parties, readers, '0');

export const boxesOf = (reader: number, parties: number): string => tokens(parties, [reader], '*');

function tokens(count: number, ones: readonly number[], other: string): string {
  const all = Array.from({ length: count }, () => other);
  for (const party of ones) all[party] = '1';
  return all.join('.');
}

export const streamName = (run: string): string => `${STREAM_PREFIX}${run}`;

export const isRunStream = (name: string): boolean =>
  isId(/^roundtable-(?:2-)?(.*)$/.exec(name)?.[1]);
