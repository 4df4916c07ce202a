import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { createServer as createSecureServer, type TlsOptions } from 'node:tls';

export interface Relay {
  readonly url: string;
  /** Swallows what the broker sends, as a network does before anyone notices that it is down. */
  deafen(): void;
  /** Drops every connection, and new ones too. */
  cut(): void;
  mend(): void;
  /** Connections that it has turned away while cut. */
  turnedAway(): number;
  close(): void;
}

/**
 * A loopback TCP relay in front of a broker, whose connections a test can break. With `tls` it shakes
 * hands before the broker's first word, as a server with `handshake_first` does.
 */
export async function startRelay(brokerPort: number, tls?: TlsOptions): Promise<Relay> {
  const sockets = new Set<Socket>();
  let turnedAway = 0;
  let state: 'open' | 'deaf' | 'cut' = 'open';
  const accept = (client: Socket): void => {
    if (state === 'cut') {
      turnedAway++;
      return void client.destroy();
    }
    const broker = connect(brokerPort, '127.0.0.1');
    for (const [socket, peer] of [
      [client, broker],
      [broker, client],
    ]) {
      sockets.add(socket.setNoDelay());
      socket.on('data', (bytes) => (state === 'open' || socket === client) && peer.write(bytes));
      socket.on('error', () => peer.destroy());
      socket.on('close', () => {
        sockets.delete(socket);
        peer.end();
      });
    }
  };
  const server = (tls ? createSecureServer(tls, accept) : createServer(accept)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');

  const cut = (): void => {
    state = 'cut';
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: `nats://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut,
    turnedAway: () => turnedAway,
    deafen() {
      state = 'deaf';
    },
    mend() {
      state = 'open';
    },
    close() {
      cut();
      server.close();
    },
  };
}
