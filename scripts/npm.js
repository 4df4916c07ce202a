import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs npm in the repository's root. Returns whether it succeeded. */
export function npm(...args) {
  // Under `npm run` this names npm's script, which spares Windows a shell.
  const script = process.env.npm_execpath;
  const [command, ...start] = script?.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
  // Standard output is left to the script that this one prepares for.
  const { status, error } = spawnSync(command, [...start, ...args], {
    cwd: root,
    stdio: ['ignore', process.stderr, 'inherit'],
  });
  if (error) console.error(`npm could not be started: ${error.message}`);
  return status === 0;
}
