import { constants, type Stats } from 'node:fs';
import { access, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '@roundtable/metrics';
import { fileError } from './read.js';

/** Fails now, and not after a long solve, if an output cannot or must not be written. */
export async function checkOutputs(
  paths: readonly string[],
  inputs: readonly string[],
): Promise<void> {
  const owners = new Map<string, string>();
  for (const input of inputs) {
    // The shell may have redirected standard input from the very file to be written.
    const stats = await stat(input === '-' ? '/dev/stdin' : input).catch(() => undefined);
    if (stats?.isFile()) owners.set(identityOf(stats), `the input ${input}`);
  }
  for (const path of paths) {
    try {
      const { target, stats } = await locate(path);
      if (stats) await access(target, constants.W_OK);
      if (stats && !stats.isFile()) continue;
      const identity = stats ? identityOf(stats) : foldCase(target);
      const owner = owners.get(identity);
      if (owner !== undefined) {
        throw new InputError(`Writing ${path} would overwrite ${owner}. Choose another name.`);
      }
      owners.set(identity, `the other output ${path}`);
      // Permissions do not tell the whole story, so try.
      const probe = temporaryBeside(target);
      await writeFile(probe, '', { flag: 'wx' });
      await rm(probe);
    } catch (cause) {
      throw fileError('write', path, cause);
    }
  }
}

/** Leaves the old file or the whole new one, never a part. Links and permissions are kept. */
export async function writeAtomically(path: string, text: string | Uint8Array): Promise<void> {
  try {
    const { target, stats } = await locate(path);
    // Renaming over a device or a pipe would replace it.
    if (stats && !stats.isFile()) return await writeFile(target, text);
    const temporary = temporaryBeside(target);
    const file = await open(temporary, 'wx');
    try {
      if (stats) await file.chmod(stats.mode);
      await file.writeFile(text);
      await file.sync();
      await file.close();
      await rename(temporary, target);
    } catch (cause) {
      await file.close();
      await rm(temporary, { force: true });
      throw cause;
    }
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

/** Where a write to the path would land, through links whose target may not exist yet. */
async function locate(path: string): Promise<{ target: string; stats?: Stats }> {
  const stats = await stat(path).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ENOENT') throw cause;
  });
  if (stats?.isDirectory() || /(^|[\\/])$/.test(path)) {
    throw new InputError(`Cannot write ${path}: it is a folder. Give a file name.`);
  }
  if (stats) return { target: stats.isFile() ? await realpath(path) : path, stats };
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined
    ? { target: join(folder, basename(path)) }
    : locate(resolve(folder, link));
}

function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

function foldCase(path: string): string {
  return process.platform === 'win32' || process.platform === 'darwin' ? path.toLowerCase() : path;
}

/** In the same folder, because a rename is atomic only within one file system. */
function temporaryBeside(target: string): string {
  return join(dirname(target), `.facloc-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
}
