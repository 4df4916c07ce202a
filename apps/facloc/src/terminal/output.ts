// All that the command says passes through here, so that no file or peer can drive the terminal.

/** Control characters, and the marks that reorder or break a line. */
const UNSAFE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
/** A URL can reach a message by a slip, such as standing where a file should. */
const LOGIN = /\b((?:nats|tls):\/*|[a-z][a-z\d+.-]{0,20}:\/\/)\S*@/gi;
const ERASE_LINE = '\r\u001b[K';

let hasStatusLine = false;

function printable(text: string): string {
  return text.replace(UNSAFE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Lines for people, on standard output. */
export function print(lines: readonly string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

/** The escapes are JSON's own, so a parser reads the same value. */
export function printJson(value: object): void {
  print([JSON.stringify(value)]);
}

/** A line on standard error. */
export function tell(line: string): void {
  showStatus('');
  process.stderr.write(`${printable(line).replace(LOGIN, '$1***@')}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) tell(`warning: ${warning}`);
}

/** Redraws the last line of a terminal's standard error. An empty text erases it. */
export function showStatus(text: string): void {
  if (text === '' && !hasStatusLine) return;
  hasStatusLine = text !== '';
  // A line that wraps cannot be erased.
  const width = (process.stderr.columns || 80) - 1;
  process.stderr.write(ERASE_LINE + printable(text).slice(0, width));
}
