// The flags of every command that runs a protocol.
import { resolve } from 'node:path';
import { rulingSetNames } from './choices.js';
import { choice, type Flag, file, integer, positive, text } from './kinds.js';

const FILE_PARAMETER = /([?&](?:creds|ca|cert|key)=)([^&#]+)/g;

/** A transport's URL. The files that it names are, like any path, relative to the config. */
export function transportUrl(help: string): Flag<string> {
  const plain = text('url', help);
  return {
    ...plain,
    fromConfig: (value, name, folder) =>
      plain.fromConfig(value, name, folder).replace(FILE_PARAMETER, (_, start: string, path) => {
        const decoded = new URLSearchParams(`path=${path}`).get('path') ?? '';
        return start + encodeURIComponent(resolve(folder, decoded));
      }),
  };
}

export const configFlag = file('JSON with these settings in camelCase; flags win');
export const seedFlag = integer('S', 'fixes every random choice (default 1)');

export const runFlags = {
  rulingSet: choice(rulingSetNames, 'the ruling-set protocol, by default the first'),
  transport: transportUrl('memory:, worker:?threads=2 or nats://broker:4222?hosts=2'),
  deadline: positive('seconds', 'how long to wait for the broker or a host (default 30)'),
  seed: seedFlag,
};

export const traceFlag = file('record the protocol as JSON, for facloc replay');
