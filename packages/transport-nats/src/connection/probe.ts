import { createConnection } from 'node:net';
import type { Settings } from '../settings.js';

/** A fault that trying again would not mend. Its message goes on from "The broker at ...". */
export class Refusal extends Error {}

/**
 * Reads the broker's greeting on a socket of its own. The client cannot be stopped while it waits
 * for one, and would leave a socket that keeps the process alive.
 */
export async function greet(
  { hostname, port, tls, cert }: Settings,
  signal: AbortSignal,
): Promise<{ offersTls: boolean }> {
  const socket = createConnection({ host: hostname, port, signal }).setEncoding('utf8');
  let greeting = '';
  for await (const text of socket) {
    greeting += text;
    if (!'INFO '.startsWith(greeting.slice(0, 5))) throw new Refusal('is not a NATS server.');
    if (!greeting.includes('\n')) continue;

    const offersTls = /"tls_(required|available)":\s*true/.test(greeting);
    if (tls && !offersTls) throw new Refusal('does not offer TLS, so no login was sent.');
    if (cert === undefined && /"tls_verify":\s*true/.test(greeting)) {
      throw new Refusal('asks for a client certificate. Give cert and key.');
    }
    return { offersTls };
  }
  throw new Error('it closes the connection');
}
