import { jetstreamManager } from '@nats-io/jetstream';
import {
  AuthorizationError,
  type ConnectionOptions,
  PermissionViolationError,
} from '@nats-io/nats-core';
import { connect } from '@nats-io/transport-node';
import { defer, firstValueFrom, merge, retry, throwError, timeout, timer } from 'rxjs';
import type { Settings } from '../settings.js';
import { messageOf } from '../text.js';
import { abortion, milliseconds } from '../time.js';
import { Broker, RETRY_MS } from './broker.js';
import { credentialsOf } from './credentials.js';
import { greet, Refusal } from './probe.js';

/** Keeps trying until the deadline, because a broker may be starting along with its clients. */
export async function connectBroker(settings: Settings, signal: AbortSignal): Promise<Broker> {
  const { address, deadline } = settings;
  const { tls, ...login } = await credentialsOf(settings);
  const givenUp = new AbortController();
  let obstacle = 'it does not answer';

  const attempt = async (): Promise<Broker> => {
    const { offersTls } = await greet(settings, givenUp.signal);
    obstacle = `it answers, but the ${offersTls ? 'TLS handshake or ' : ''}login does not finish`;
    return logIn(settings, offersTls ? { ...login, tls } : login, givenUp.signal);
  };
  const connected = defer(attempt).pipe(
    retry({
      delay(error: unknown) {
        if (error instanceof Refusal) throw new Error(`The broker at ${address} ${error.message}`);
        obstacle = codeOf(error) ?? messageOf(error);
        return timer(RETRY_MS);
      },
    }),
    timeout({
      first: milliseconds(deadline),
      with: () =>
        throwError(
          new Error(
            `The broker at ${address} could not be reached within ${deadline} s (${obstacle}). ` +
              'Check the address, and that nats-server -js runs there.',
          ),
        ),
    }),
  );
  return firstValueFrom(merge(abortion(signal), connected)).catch((error: unknown) => {
    givenUp.abort();
    throw error;
  });
}

async function logIn(
  settings: Settings,
  credentials: ConnectionOptions,
  signal: AbortSignal,
): Promise<Broker> {
  // A dead link shows after three pings, which leaves half the deadline to recover in.
  const pingMs = Math.min(5000, Math.max(250, milliseconds(settings.deadline) / 6));
  const requestMs = 2 * pingMs + 2000;
  const connection = await connect({
    ...credentials,
    servers: settings.address,
    name: 'roundtable',
    // The system's resolver knows /etc/hosts, and the client's own does not.
    resolve: false,
    timeout: requestMs,
    pingInterval: pingMs,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    reconnectJitterTLS: RETRY_MS,
    noAsyncTraces: true,
  }).catch(classify);

  const options = { checkAPI: false, timeout: requestMs };
  const broker = new Broker(connection, await jetstreamManager(connection, options), settings);
  // Nobody awaits an attempt that was given up, so it must close what it opened.
  signal.addEventListener('abort', () => void broker.close());
  try {
    signal.throwIfAborted();
    await broker.manager.getAccountInfo();
    return broker;
  } catch (error) {
    await broker.close();
    return classify(error);
  }
}

const codeOf = (error: unknown): string | undefined => {
  const { code }: { code?: unknown } = Object(error);
  return typeof code === 'string' ? code : undefined;
};

/** The client's errors are never kept as causes, so nothing that they hold can reach a log. */
function classify(error: unknown): never {
  if (error instanceof AuthorizationError && !/timeout/i.test(error.message)) {
    throw new Refusal('refused the login. Check the token, user and password, or creds file.');
  }
  if (error instanceof Error && error.name === 'JetStreamNotEnabled') {
    throw new Refusal('has no JetStream for this login. Start it as nats-server -js.');
  }
  if (error instanceof PermissionViolationError) {
    throw new Refusal(`denies this login the subject ${error.subject}.`);
  }
  if (/CERT|SSL|TLS|UNABLE_TO/.test(codeOf(error) ?? '')) {
    throw new Refusal(`failed the TLS check (${codeOf(error)}). Check ca, cert and the host name.`);
  }
  if (error instanceof Error && error.cause) return classify(error.cause);
  throw error;
}
