import { lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** Whom PostgreSQL runs as. Empty means this process's own user. */
export interface Account {
  uid?: number;
  gid?: number;
}

const NOBODY = { uid: 65_534, gid: 65_534 };

/** PostgreSQL refuses to run as root, so root runs it as the owner of the cluster, or else as nobody. */
export async function accountFor(cluster: string): Promise<Account> {
  if (process.getuid?.() !== 0) return {};
  const owner = await stat(cluster).catch(() => undefined);
  return owner?.uid ? { uid: owner.uid, gid: owner.gid } : NOBODY;
}

/** Makes the account the owner of `path` and all below it. The top comes last, so an interrupted run is repeated. */
export async function handOver(path: string, { uid, gid }: Account): Promise<void> {
  if (uid === undefined || gid === undefined) return;
  const top = await stat(path);
  if (top.uid === uid) return;
  const below = top.isDirectory() ? await readdir(path, { recursive: true }) : [];
  for (const name of [...below, '']) await lchown(join(path, name), uid, gid);
}
