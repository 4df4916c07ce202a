import { tell } from './terminal/output.js';

/** npm and npx pass on the Ctrl-C that the terminal has sent to this process too. */
const ECHO_MS = 250;
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Aborts on the first Ctrl-C or SIGTERM. It then stops listening, so that the system ends the
 * process on a second one, however busy this thread is.
 */
export function interruption(notice: string): AbortSignal {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (): void => {
    if (controller.signal.aborted) return;
    tell(`${notice} Press Ctrl-C again to quit at once.`);
    controller.abort();
    setTimeout(stopListening, ECHO_MS).unref();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return controller.signal;
}

/** For `catch`: puts `message` in the place of the error that an interruption caused. */
export function ifInterrupted(signal: AbortSignal, message: string): (error: unknown) => never {
  return (error) => {
    throw signal.aborted ? new Error(message, { cause: error }) : error;
  };
}
