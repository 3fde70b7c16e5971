import { mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { handOver } from './account';
import { type Binaries, programPath } from './binaries';
import { type ClusterFolder, complaint } from './cluster-folder';

export const DATABASE_USER = 'labwatch';
const DRAFT = 'initdb-';

/** Creates the cluster under a draft name and renames it, so that an interrupted first start can simply be repeated. */
export async function createCluster(folder: ClusterFolder, { binDir, major }: Binaries): Promise<void> {
  for (const name of await readdir(folder.path)) {
    if (name.startsWith(DRAFT)) await rm(join(folder.path, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const draft = await mkdtemp(join(folder.path, DRAFT));
  await handOver(draft, folder.account);
  await handOver(join(folder.path, 'password'), folder.account);
  const initdb = folder.run(programPath(binDir, 'initdb'), [
    `--pgdata=${folder.argument(basename(draft))}`,
    `--username=${DATABASE_USER}`,
    `--pwfile=${folder.argument('password')}`,
    '--auth=scram-sha-256',
    '--data-checksums',
    '--encoding=UTF8',
    '--locale=C',
    ...caseFolding(major),
  ]);
  if (!(await initdb.ended)) throw new Error(complaint(initdb.log()));
  await rename(draft, join(folder.path, 'data'));
}

/** Text sorts by code point, which no system update can change under an index, yet "Ä" still folds to "ä". */
function caseFolding(major: number): string[] {
  if (major >= 17) return ['--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
  if (process.platform === 'win32') return ['--lc-ctype=en-US'];
  return [process.platform === 'darwin' ? '--lc-ctype=en_US.UTF-8' : '--lc-ctype=C.UTF-8'];
}
