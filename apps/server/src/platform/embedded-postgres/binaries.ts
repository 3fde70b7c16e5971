import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { StartupError } from '../startup-error';
import type { Account } from './account';
import { packagedBinDirs } from './packaged-binaries';

export const OLDEST_MAJOR = 15;

export interface Binaries {
  binDir: string;
  major: number;
}

export interface BinarySearch {
  /** POSTGRES_BIN_DIR. When it is set, nothing else is tried. */
  binDir?: string;
  /** Where an installed PostgreSQL may be. By default, PATH and the distributions' folders. */
  installedDirs?: string[];
}

export function programPath(binDir: string, name: string): string {
  return join(binDir, process.platform === 'win32' ? `${name}.exe` : name);
}

/** The first PostgreSQL that the account can run. Data files open only in the major version that wrote them. */
export async function findBinaries(search: BinarySearch, account: Account, clusterMajor?: number): Promise<Binaries> {
  for await (const binDir of candidates(search, clusterMajor)) {
    const major = await majorVersion(binDir, account);
    if (clusterMajor ? major === clusterMajor : major >= OLDEST_MAJOR) return { binDir, major };
  }
  const wanted = clusterMajor
    ? `PostgreSQL ${clusterMajor}, which wrote the database in the data folder,`
    : `PostgreSQL ${OLDEST_MAJOR} or later`;
  const runner = account.uid === undefined ? '' : ` that uid ${account.uid} may enter`;
  throw new StartupError(
    search.binDir
      ? `${wanted} cannot be run from ${search.binDir}; set POSTGRES_BIN_DIR to a folder${runner} with its initdb and postgres.`
      : `${wanted} was not found; install it, or set POSTGRES_BIN_DIR or DATABASE_URL.`,
  );
}

async function* candidates(
  { binDir, installedDirs = systemBinDirs() }: BinarySearch,
  major?: number,
): AsyncGenerator<string, void, void> {
  if (binDir) return yield binDir;
  yield* installedDirs;
  yield* packagedBinDirs(major);
}

function systemBinDirs(): string[] {
  const onPath = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return [...onPath, ...versionedBinDirs('/usr/lib/postgresql', /^\d+$/), ...versionedBinDirs('/usr', /^pgsql-\d+$/)];
}

/** Debian and Red Hat keep each major version in a folder of its own, off the PATH. Newest first. */
function versionedBinDirs(parent: string, pattern: RegExp): string[] {
  const names = existsSync(parent) ? readdirSync(parent).filter((name) => pattern.test(name)) : [];
  return names.sort((a, b) => b.localeCompare(a, 'en', { numeric: true })).map((name) => join(parent, name, 'bin'));
}

/** NaN when the folder has no PostgreSQL that the account can run. */
async function majorVersion(binDir: string, account: Account): Promise<number> {
  if (!existsSync(programPath(binDir, 'initdb'))) return NaN;
  try {
    const { stdout } = await promisify(execFile)(programPath(binDir, 'postgres'), ['--version'], account);
    return Number(/\(PostgreSQL\) (\d+)/.exec(stdout)?.[1]);
  } catch {
    return NaN;
  }
}
