import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { type Authenticator, type ConnectionOptions, credsAuthenticator } from '@nats-io/nats-core';
import type { Server, Settings } from '../settings.js';

export interface Credentials {
  readonly login: ConnectionOptions;
  readonly tls: Readonly<Record<'ca' | 'cert' | 'key', string | undefined>>;
}

/** The login and TLS part of the client's options, with every file read and checked. */
export async function credentialsOf(settings: Settings): Promise<Credentials> {
  const { token, user, password, creds } = settings.login;
  const credsText = await read('creds', creds);
  const tls = {
    ca: await read('ca', settings.ca),
    cert: await read('cert', settings.cert),
    key: await read('key', settings.key),
  };
  const login = {
    ...(token && { token }),
    ...(user && { user, pass: password ?? '' }),
    ...(credsText !== undefined && { authenticator: authenticatorOf(credsText) }),
  };
  return { login, tls };
}

/** The client passes Node no name, so a certificate would be checked against "localhost". */
export function namesOf({ hostname }: Server): { host: string; servername: string } {
  return { host: hostname, servername: isIP(hostname) ? '' : hostname };
}

/** The error leaves out the path, which is the secret itself if someone pasted the contents. */
async function read(option: string, path: string | undefined): Promise<string | undefined> {
  if (path === undefined) return undefined;
  return readFile(path, 'utf8').catch(({ code }: NodeJS.ErrnoException) => {
    throw new TypeError(`The transport's ${option} file cannot be read (${code}).`);
  });
}

function authenticatorOf(text: string): Authenticator {
  // The client's parser wants Unix line ends, and one after the last line.
  const authenticator = credsAuthenticator(Buffer.from(`${text.replaceAll('\r', '')}\n`));
  try {
    authenticator('trial');
  } catch {
    throw new TypeError("The transport's creds file does not hold a NATS user JWT and seed.");
  }
  return authenticator;
}
