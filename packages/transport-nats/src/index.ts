// The NATS client loads with the first connection, so importing this package costs next to nothing.
import type { Transport } from '@roundtable/core/transport';
import type { ServeOptions } from './host/options.js';
import { type NatsOptions, settingsOf } from './settings.js';

export type { Holding, HostOutputs, ServeEvent, ServeOptions } from './host/options.js';
export type { NatsOptions } from './settings.js';

/** Runs the hosts in other processes, which `serve` the same broker. The caller keeps no nodes. */
export function nats(options: NatsOptions = {}): Transport {
  const settings = settingsOf(options);
  return {
    remote: true,
    async open(job, request) {
      const { openSession } = await import('./coordinator/session.js');
      return openSession(job, request, settings);
    },
  };
}

/** The transport of `nats://broker:4222?hosts=2` or `tls://broker:4222?hosts=2`. */
export function fromUrl(url: URL): Transport {
  return nats({ url });
}

/**
 * Joins as a host and serves runs, any number at once, until the signal aborts. It rejects if the
 * broker cannot be reached at the start or refuses the login, and outlasts any later outage.
 */
export async function serve(url: string | URL | NatsOptions, options: ServeOptions): Promise<void> {
  const settings = settingsOf(typeof url === 'string' || url instanceof URL ? { url } : url);
  const { serveRuns } = await import('./host/serve.js');
  return serveRuns(settings, options);
}
