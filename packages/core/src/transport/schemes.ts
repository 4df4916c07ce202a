import { messageOf } from '../model/run-error.js';
import type { Transport } from './transport.js';

export type TransportFactory = (url: URL) => Transport | Promise<Transport>;

/** The package is named, not imported: core depends on no transport and bundlers pull in none. */
function fromPackage(name: string): TransportFactory {
  return async (url) => {
    const loaded: { fromUrl: TransportFactory } = await import(
      /* @vite-ignore */ /* webpackIgnore: true */ name
    ).catch((cause: unknown) => {
      throw new Error(
        `The ${url.protocol} transport did not load (${messageOf(cause)}). Install ${name}; ` +
          'in a bundle, import it and pass its transport instead of a URL.',
        { cause },
      );
    });
    return loaded.fromUrl(url);
  };
}

const schemes = new Map<string, TransportFactory>([
  ['memory', fromPackage('@roundtable/transport-memory')],
  ['worker', fromPackage('@roundtable/transport-worker')],
  ['nats', fromPackage('@roundtable/transport-nats')],
  ['tls', fromPackage('@roundtable/transport-nats')],
]);

/** Makes URLs that start with `scheme:` choose a transport. Replaces an earlier registration. */
export function registerScheme(scheme: string, factory: TransportFactory): void {
  const name = scheme.toLowerCase().replace(/:$/, '');
  if (!/^[a-z][a-z\d+.-]*$/.test(name)) {
    throw new TypeError(`No URL can start with "${scheme}". Use a letter, then letters or digits.`);
  }
  schemes.set(name, factory);
}

/** Turns a URL into a transport. Errors never quote the URL, which may hold a secret. */
export async function resolveTransport(transport: string | URL | Transport): Promise<Transport> {
  if (typeof transport === 'object' && !(transport instanceof URL)) return transport;
  const known = [...schemes.keys()].map((scheme) => `${scheme}:`).join(', ');
  const text = URL.canParse(`${transport}`) ? `${transport}` : escapeServerList(`${transport}`);
  if (!URL.canParse(text)) {
    throw new TypeError(`The transport is not a URL. Start it with one of ${known}.`);
  }
  const url = new URL(text);
  const factory = schemes.get(url.protocol.slice(0, -1));
  if (!factory) {
    throw new TypeError(`No transport has the scheme ${url.protocol}. Use one of ${known}.`);
  }
  return factory(url);
}

/** `nats://a:4222,b:4222` is no URL, so a list reaches its factory as one percent-encoded host. */
function escapeServerList(text: string): string {
  return text.replace(/(?<=^[^:]+:\/\/)[^?#,]*,[^?#]*/, encodeURIComponent);
}

/** Refuses URL parameters other than `known`, so that a misspelt one is not ignored. */
export function checkParameters(url: URL, known: readonly string[]): void {
  if (url.pathname.includes('=')) {
    throw new TypeError('In the transport URL, put a ? before the parameters.');
  }
  const unknown = [...url.searchParams.keys()].find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new TypeError(
      `The ${url.protocol} transport has no parameter "${unknown}". It takes ${known.join(', ')}.`,
    );
  }
}

const MAX_COUNT = 1024;

/** Reads a URL parameter that counts hosts or threads. */
export function countParameter(url: URL, name: string): number | undefined {
  const text = url.searchParams.get(name);
  if (text === null) return undefined;
  if (!/^[1-9]\d*$/.test(text) || Number(text) > MAX_COUNT) {
    throw new TypeError(
      `In the transport URL, ${name} must be a whole number from 1 to ${MAX_COUNT}.`,
    );
  }
  return Number(text);
}
