import { JetStreamApiError, jetstreamManager } from '@nats-io/jetstream';
import {
  AuthorizationError,
  type NatsConnection,
  PermissionViolationError,
  type TlsOptions,
} from '@nats-io/nats-core';
import { connect } from '@nats-io/transport-node';
import { concatMap, firstValueFrom, merge, retry, take, throwError, timeout, timer } from 'rxjs';
import type { Server, Settings } from '../settings.js';
import { codeOf, messageOf } from '../text.js';
import { abortion, growingTimeout, milliseconds, RETRY_MS } from '../time.js';
import { Broker, hangUp } from './broker.js';
import { type Credentials, credentialsOf, namesOf } from './credentials.js';
import { type Contact, probe, Refusal, tlsRefusal } from './probe.js';

/** Keeps trying until the deadline, because a broker may be starting along with its clients. */
export async function connectBroker(settings: Settings, signal: AbortSignal): Promise<Broker> {
  const { address, deadline, domain, servers } = settings;
  const credentials = await credentialsOf(settings);
  // A dead link shows after three pings, which leaves half the deadline to recover in.
  const pingMs = Math.min(5000, Math.max(250, milliseconds(deadline) / 6));
  const limits = { pingInterval: pingMs, timeout: 2 * pingMs + 2000 };
  const inTime = growingTimeout();
  let obstacle = 'it does not answer';
  let isGivenUp = false;

  const logIn = async (contact: Contact): Promise<Broker> => {
    obstacle = `it answers, but the ${contact.offersTls ? 'TLS handshake or ' : ''}login does not finish`;
    let connection: NatsConnection | undefined;
    try {
      connection = await dial(contact, servers, credentials, limits);
      const options = { checkAPI: false, timeout: limits.timeout, domain };
      const manager = await jetstreamManager(connection, options);
      const account = await firstValueFrom(inTime(manager.getAccountInfo()));
      // Nobody awaits an attempt that was given up, so it must close what it opened.
      if (isGivenUp) throw new Error('The attempt was given up.');
      return new Broker(connection, manager, settings, account);
    } catch (error) {
      const hasJetStream = domain === undefined && connection?.info?.jetstream === true;
      if (connection) await hangUp(connection);
      throw explain(error, contact.server, { hasJetStream, domain });
    }
  };

  const delay = (error: unknown) => {
    if (error instanceof Refusal) throw error;
    obstacle = codeOf(error) ?? messageOf(error);
    return timer(RETRY_MS);
  };
  const unreachable = (): Error =>
    new Error(
      `The broker at ${address} could not be reached within ${deadline} s (${obstacle}). ` +
        'Check the address, and that nats-server -js runs there.',
    );
  const contacts = servers.map((server) =>
    probe(server, settings, credentials).pipe(retry({ delay })),
  );
  const connected = merge(...contacts).pipe(
    take(1),
    concatMap(logIn),
    retry({ delay }),
    timeout({ first: milliseconds(deadline), with: () => throwError(unreachable) }),
  );
  return firstValueFrom(merge(abortion(signal), connected)).finally(() => {
    isGivenUp = true;
  });
}

/** Connects to the server that answered. The others, listed or learnt, are for when it fails. */
async function dial(
  { server, offersTls, handshakeFirst }: Contact,
  servers: readonly Server[],
  { login, tls }: Credentials,
  limits: { pingInterval: number; timeout: number },
): Promise<NatsConnection> {
  let connection: NatsConnection | undefined;
  // A server that the cluster told of is known by its IP address, and goes by the first one's name.
  const dialled = (): Server =>
    servers.find(({ address }) => address === connection?.getServer()) ?? server;
  // The client reads these anew for each server that it dials.
  const security = {
    ...tls,
    handshakeFirst,
    get host() {
      return namesOf(dialled()).host;
    },
    get servername() {
      return namesOf(dialled()).servername;
    },
  };
  connection = await connect({
    ...login,
    ...limits,
    ...(offersTls && { tls: security satisfies TlsOptions }),
    servers: server.address,
    name: 'roundtable',
    // The system's resolver knows /etc/hosts, and the client's own does not.
    resolve: false,
    noRandomize: true,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    reconnectJitterTLS: RETRY_MS,
    noAsyncTraces: true,
  });
  // The server in use goes last, or a frozen one would be the first to be dialled again.
  const known = [
    ...servers.map(({ address }) => address),
    ...connection.getServers().map(({ listen }) => listen),
  ];
  const current = connection.getServer();
  connection.setServers([...new Set(known.filter((address) => address !== current)), current]);
  return connection;
}

/** The client's errors are never kept as causes, so nothing that they hold can reach a log. */
function explain(
  error: unknown,
  server: Server,
  given: { hasJetStream: boolean; domain: string | undefined },
): unknown {
  if (!(error instanceof Error)) return error;
  if (error instanceof AuthorizationError && !/timeout/i.test(error.message)) {
    return new Refusal(
      server,
      'refused the login. Check the token, user and password, or creds file.',
    );
  }
  if (error.name === 'TimeoutError' && given.hasJetStream)
    return new Error('its JetStream does not answer');
  if (error.name === 'JetStreamNotEnabled') {
    if (given.hasJetStream && !(error.cause instanceof JetStreamApiError))
      return new Error('its JetStream is not ready');
    return new Refusal(
      server,
      given.domain === undefined
        ? "has no JetStream for this login. Start it as nats-server -js, or on a leaf node give the hub's domain."
        : "reaches no JetStream of that domain for this login. Check the transport's domain, and the link to the hub.",
    );
  }
  if (error instanceof PermissionViolationError) {
    return new Refusal(server, `denies this login the subject ${error.subject}.`);
  }
  if (/CERT|SSL|TLS|UNABLE_TO/.test(codeOf(error) ?? '')) return tlsRefusal(server, error);
  return error.cause ? explain(error.cause, server, given) : error;
}
