import { randomBytes } from 'node:crypto';

const STREAM_PREFIX = 'roundtable-';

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

/** `box` is a party's number, `job`, or the wildcard. */
export const logSubject = (fleet: string, run: string, box: number | 'job' | '*'): string =>
  `${prefix(fleet)}.run.${run}.${box}`;

export const streamName = (run: string): string => `${STREAM_PREFIX}${run}`;

export const isRunStream = (name: string): boolean =>
  name.startsWith(STREAM_PREFIX) && isId(name.slice(STREAM_PREFIX.length));
