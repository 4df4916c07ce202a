export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** The code of one of Node's own errors. */
export function codeOf(error: unknown): string | undefined {
  const { code }: { code?: unknown } = Object(error);
  return typeof code === 'string' ? code : undefined;
}

/** Text from another process, made safe for a terminal and a one-line log. */
export const printable = (text: string, length = 100): string =>
  text.slice(0, length).replace(/\p{Cc}+/gu, ' ');

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export const ONE_REPLICA =
  "The run's stream has one replica, and will not survive the loss of its server";

export const rankRange = (first: number, end: number): string =>
  end - first === 1 ? `rank ${first}` : `ranks ${first} to ${end - 1}`;
