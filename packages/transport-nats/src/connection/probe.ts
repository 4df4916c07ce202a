// A server is first asked for its INFO line on a socket of our own. The client cannot be stopped
// while it waits for one, and would leave a socket that keeps the process alive.
import { createConnection, type Socket } from 'node:net';
import { connect as connectSecurely } from 'node:tls';
import { catchError, concatMap, map, NEVER, Observable, race, timer } from 'rxjs';
import type { Server, Settings } from '../settings.js';
import { codeOf } from '../text.js';
import { type Credentials, namesOf } from './credentials.js';

/** A server with `handshake_first` says nothing in plain text, so silence is a cue to try TLS. */
const SILENCE_MS = 500;

/** A fault that trying again would not mend. */
export class Refusal extends Error {
  constructor({ address }: Server, what: string) {
    super(`The broker at ${address} ${what}`);
  }
}

export interface Contact {
  readonly server: Server;
  readonly offersTls: boolean;
  readonly handshakeFirst: boolean;
}

/** Finds out whether a server is there, and how it wants to be spoken to. */
export function probe(
  server: Server,
  settings: Settings,
  { tls }: Credentials,
): Observable<Contact> {
  const { hostname: host, port } = server;
  const contactOf = (info: string, handshakeFirst: boolean): Contact => {
    if (!info.startsWith('INFO ')) throw new Refusal(server, 'is not a NATS server.');
    const offersTls = /"tls_(required|available)":\s*true/.test(info);
    if ((settings.tls || handshakeFirst) && !offersTls) {
      throw new Refusal(server, 'does not offer TLS, so no login was sent.');
    }
    if (tls.cert === undefined && /"tls_verify":\s*true/.test(info)) {
      throw new Refusal(server, 'asks for a client certificate. Give cert and key.');
    }
    return { server, offersTls, handshakeFirst };
  };
  const plain = firstLine(() => createConnection({ host, port }));
  const secure = timer(SILENCE_MS).pipe(
    concatMap(() => firstLine(() => connectSecurely({ port, ...tls, ...namesOf(server) }))),
    catchError((error: unknown) => {
      // Any other failure may only mean that the server is an ordinary one, and slow.
      if (/CERT|UNABLE_TO/.test(codeOf(error) ?? '')) throw tlsRefusal(server, error);
      return NEVER;
    }),
  );
  return race(
    plain.pipe(map((info) => contactOf(info, false))),
    secure.pipe(map((info) => contactOf(info, true))),
  );
}

export function tlsRefusal(server: Server, error: unknown): Refusal {
  return new Refusal(
    server,
    `failed the TLS check (${codeOf(error)}). Check ca, cert and the host name.`,
  );
}

/** The first line, or as much of it as shows that it is not INFO. */
function firstLine(dial: () => Socket): Observable<string> {
  return new Observable((subscriber) => {
    const socket = dial().setEncoding('utf8');
    let line = '';
    socket.on('data', (text: string) => {
      line += text;
      if ('INFO '.startsWith(line.slice(0, 5)) && !line.includes('\n')) return;
      subscriber.next(line);
      subscriber.complete();
    });
    socket.on('error', (error) => subscriber.error(error));
    socket.on('close', () => subscriber.error(new Error('it closes the connection')));
    return () => socket.destroy();
  });
}
