// A place outside the checkout in which to clone and install, as a new user would.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Under `npm test` the environment leads back to this checkout and its tools. */
function newcomersEnvironment(): NodeJS.ProcessEnv {
  const { PATH = '', npm_config_local_prefix: _checkout, ...rest } = process.env;
  const folders = PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...rest,
    PATH: folders.join(delimiter),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}

/** Gives standard output. A command that fails rejects with all that it printed. */
export function shell(cwd: string, command: string, ...args: string[]): Promise<string> {
  const options = { cwd, env: newcomersEnvironment(), maxBuffer: 2 ** 26 };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

export interface Workshop {
  readonly folder: string;
  /** What npm has asked a registry about the scope @roundtable. */
  readonly lookUps: readonly string[];
  /** Makes an empty project, and gives its folder. */
  project(name: string): string;
  close(): void;
}

export async function openWorkshop(): Promise<Workshop> {
  const folder = mkdtempSync(join(tmpdir(), 'roundtable-install-'));
  const lookUps: string[] = [];
  const registry = createServer((request, response) => {
    lookUps.push(request.url ?? '');
    response.writeHead(404).end();
  });
  await once(registry.listen(0, '127.0.0.1'), 'listening');
  const { port } = registry.address() as AddressInfo;
  return {
    folder,
    lookUps,
    project(name) {
      const project = join(folder, name);
      mkdirSync(project);
      writeFileSync(join(project, 'package.json'), '{ "private": true }');
      writeFileSync(join(project, '.npmrc'), `@roundtable:registry=http://127.0.0.1:${port}/\n`);
      return project;
    },
    close() {
      registry.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
