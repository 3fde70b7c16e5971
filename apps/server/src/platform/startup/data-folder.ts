import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { reasonOf, StartupError } from '../startup-error';

/** Creates the data folder and keeps other servers out of it until it is closed or this process ends. */
export async function claimDataFolder(dataDir: string): Promise<{ close(): Promise<void> }> {
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await mkdir(join(dataDir, 'lock'), { recursive: true });
    // Node has no file locks and a pid file goes stale. An open LevelDB holds a lock that dies with its process.
    const lock = new ClassicLevel(join(dataDir, 'lock'));
    await lock.open();
    return lock;
  } catch (error) {
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    throw new StartupError(
      cause.code === 'LEVEL_LOCKED'
        ? `Another Labwatch server is using the data folder ${dataDir}; stop it or set DATA_DIR to another folder.`
        : `The data folder ${dataDir} cannot be used (${reasonOf(cause)}); set DATA_DIR to a folder you can write to.`,
    );
  }
}
