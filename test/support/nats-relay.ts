import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

export interface Relay {
  readonly url: string;
  /** Swallows what the broker sends, as a network does before anyone notices that it is down. */
  deafen(): void;
  /** Drops every connection, and new ones too. */
  cut(): void;
  mend(): void;
  close(): void;
}

/** A loopback TCP relay in front of a broker, whose connections a test can break. */
export async function startRelay(brokerPort: number): Promise<Relay> {
  const sockets = new Set<Socket>();
  let state: 'open' | 'deaf' | 'cut' = 'open';
  const server = createServer((client) => {
    if (state === 'cut') return void client.destroy();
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
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const cut = (): void => {
    state = 'cut';
    for (const socket of sockets) socket.destroy();
  };
  return {
    url: `nats://127.0.0.1:${(server.address() as AddressInfo).port}`,
    cut,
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
