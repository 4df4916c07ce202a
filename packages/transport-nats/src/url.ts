// No error here quotes the URL, because a misplaced secret could be any part of it.
import { checkParameters } from '@roundtable/core/transport';

const PARAMETERS = [
  'hosts',
  'deadline',
  'expiry',
  'fleet',
  'replicas',
  'maxBytes',
  'maxPayload',
  'domain',
  'creds',
  'ca',
  'cert',
  'key',
];

/** One URL for each server of `nats://login@a:4222,b:4222,nats://c:4222?parameters`. */
export function serverUrls(given: string | URL): URL[] {
  const [, list, parameters] = /^([^?#]*)(.*)$/s.exec(unescapeList(`${given}`)) ?? [];
  // A URL object has dropped the colon from a repeated scheme, taking it for an empty port.
  const groups = list.replace(/,\s*(nats|tls):?\/\//gi, ',$1://').split(/,(?=(?:nats|tls):\/\/)/i);
  const urls = groups.flatMap((group) => {
    const [, start = '', addresses = ''] = /^(.*@|[^/]*\/\/)(.*)$/s.exec(group) ?? [];
    return addresses.split(',').map((address) => parseUrl(start + address.trim() + parameters));
  });
  const logins = urls
    .filter(({ username }) => username)
    .map((url) => `${url.username}:${url.password}`);
  if (new Set(logins).size > 1) {
    throw new TypeError(
      'The servers of a cluster share one login. Give it once, before the first.',
    );
  }
  return urls;
}

/** The engine hands over a list that is no URL as one percent-encoded host. */
function unescapeList(text: string): string {
  return text.replace(/(?<=^\w+:\/\/)[^@/?#]*%2C[^@/?#]*(?=$|[?#])/, percentDecode);
}

function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An unescaped / ? or # in a password ends the host early and spills the rest into these parts.
  const spills = url && (url.pathname.length > 1 || url.hash || /[?&][^=&]*@/.test(url.search));
  if (!url || spills || !url.hostname || !['nats:', 'tls:'].includes(url.protocol)) {
    throw new TypeError(
      "The broker's URL must look like nats://host:4222?hosts=2 or nats://a:4222,b:4222?hosts=2, " +
        'or start with tls://. Percent-encode any @ / ? or # in a login.',
    );
  }
  checkParameters(url, PARAMETERS);
  return url;
}

export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new TypeError("In the login of the broker's URL, write a percent sign as %25.");
  }
}
