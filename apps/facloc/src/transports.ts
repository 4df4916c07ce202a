import { registerScheme, resolveTransport } from '@roundtable/core';
import { messageOf, UsageError } from './failure.js';
import { warn } from './terminal/output.js';

const BROKER_SCHEMES = ['nats', 'tls'];

const warned = new Set<string>();

/** A solve takes several runs, which would each say the same. */
function onWarning(message: string): void {
  if (!warned.has(message)) warn([message]);
  warned.add(message);
}

/** Makes the built-in schemes work in the bundle, and refuses a bad URL before any work is done. */
export async function prepareTransport(transport: string | undefined): Promise<void> {
  // Core imports these by a name held in a variable, which a bundler cannot follow.
  registerScheme('memory', async (url) =>
    (await import('@roundtable/transport-memory')).fromUrl(url),
  );
  registerScheme('worker', async (url) =>
    (await import('@roundtable/transport-worker')).fromUrl(url),
  );
  for (const scheme of BROKER_SCHEMES) {
    registerScheme(scheme, async (url) =>
      (await import('@roundtable/transport-nats')).nats({ url, onWarning }),
    );
  }
  if (transport === undefined) return;
  await resolveTransport(transport).catch((error: unknown) => {
    throw new UsageError(messageOf(error));
  });
}

/** Gives the URL back if it names a broker. */
export function requireBroker(transport: string | undefined, who: string): string {
  const scheme = transport?.split(':')[0].toLowerCase() ?? '';
  if (transport !== undefined && BROKER_SCHEMES.includes(scheme)) return transport;
  throw new UsageError(`${who} needs a broker. Give --transport nats://broker:4222.`);
}
