import { existsSync } from 'node:fs';
import { chmod, mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf, StartupError } from '../startup-error';
import { keptSecret } from '../startup/kept-secret';
import { probePort } from '../startup/ports';
import { accountFor, handOver } from './account';
import { type BinarySearch, findBinaries } from './binaries';
import { ClusterFolder, complaint } from './cluster-folder';
import { createCluster, DATABASE_USER } from './initdb';
import { clearPredecessor, LOOPBACK, type Postmaster, readPidFile, startPostmaster } from './postmaster';

/** Failures that pass: the last run is still shutting down, or another program took the port first. */
const TRANSIENT = /lock file .* already exists|shared memory block .* still in use|could not create any TCP/;
const PATIENCE_MS = 120_000;

/** A private PostgreSQL in `dataDir`, kept running until it is closed. The caller must hold that folder. */
export class EmbeddedPostgres {
  private closed = false;

  private constructor(
    readonly url: string,
    private postmaster: Postmaster,
    private readonly restart: () => Promise<Postmaster>,
  ) {
    void this.supervise();
  }

  static async start(dataDir: string, search: BinarySearch = {}): Promise<EmbeddedPostgres> {
    try {
      const { folder, binDir } = await prepareCluster(join(dataDir, 'postgres'), search);
      const launch = async (port: number): Promise<Postmaster> => {
        await clearPredecessor(folder.path);
        return startPostmaster(folder, binDir, port);
      };
      for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(200)) {
        const port = await probePort(LOOPBACK, 0);
        const postmaster = await launch(port);
        if (await postmaster.ready) {
          return new EmbeddedPostgres(await embeddedDatabaseUrl(dataDir), postmaster, () => launch(port));
        }
        if (!TRANSIENT.test(postmaster.log()) || Date.now() > deadline) throw new Error(complaint(postmaster.log()));
      }
    } catch (error) {
      if (error instanceof StartupError) throw error;
      throw new StartupError(`PostgreSQL cannot start in the data folder ${dataDir}: ${reasonOf(error)}.`);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.postmaster.stop();
  }

  /** Brings a dead postmaster back on the same port, where the connection pools will find it again. */
  private async supervise(): Promise<void> {
    for (;;) {
      await this.postmaster.ended;
      if (this.closed) return;
      console.error(`PostgreSQL ended unexpectedly and is being started again: ${complaint(this.postmaster.log())}`);
      await sleep(1000);
      this.postmaster = await this.restart().catch(() => this.postmaster);
      if (this.closed) return this.postmaster.stop();
    }
  }
}

/** The address of the embedded PostgreSQL that is running in `dataDir`. */
export async function embeddedDatabaseUrl(dataDir: string): Promise<string> {
  const folder = join(dataDir, 'postgres');
  const running = await readPidFile(folder);
  if (!running) throw new Error(`No PostgreSQL is running in ${folder}`);
  const password = await keptSecret(join(folder, 'password'));
  return `postgres://${DATABASE_USER}:${password}@${LOOPBACK}:${running.port}/postgres?sslmode=disable`;
}

async function prepareCluster(path: string, search: BinarySearch): Promise<{ folder: ClusterFolder; binDir: string }> {
  const data = join(path, 'data');
  const password = join(path, 'password');
  const folder = new ClusterFolder(path, await accountFor(data));
  await mkdir(path, { recursive: true });
  await chmod(path, 0o711);

  const exists = existsSync(data);
  if (exists && !existsSync(password)) throw new Error(`its password file ${password} is missing`);
  const major = exists ? Number(await readFile(join(data, 'PG_VERSION'), 'utf8')) : undefined;
  const binaries = await findBinaries(search, folder.account, major);
  await keptSecret(password);
  if (!exists) await createCluster(folder, binaries);

  // A copied or restored folder has often lost the owner and mode that PostgreSQL insists on.
  await handOver(data, folder.account);
  await chmod(data, 0o700);
  return { folder, binDir: binaries.binDir };
}
