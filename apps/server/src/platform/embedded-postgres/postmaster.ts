import { readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { programPath } from './binaries';
import type { ClusterFolder, Run } from './cluster-folder';

export const LOOPBACK = '127.0.0.1';

const PARAMETERS = {
  listen_addresses: LOOPBACK,
  // An ordinary user cannot write to the default, /var/run/postgresql.
  unix_socket_directories: '',
  // An acknowledged sample is on disk, whatever postgresql.conf says.
  fsync: 'on',
  synchronous_commit: 'on',
  // Ingestion writes large rows without pause, and they are already compressed or soon deleted.
  max_wal_size: '2GB',
  wal_buffers: '16MB',
  jit: 'off',
  timezone: 'UTC',
  // Readiness and failures are read from the log.
  lc_messages: 'C',
  log_destination: 'stderr',
  logging_collector: 'off',
  log_checkpoints: 'off',
  log_min_error_statement: 'panic',
};

// Runs its arguments until stdin closes, which the kernel sees to even after `kill -9` of Labwatch.
// The signal is repeated because PostgreSQL ignores it for its first few milliseconds.
const WATCHDOG = `exec 4<&0
"$@" 4<&- & server=$!
{ read -r _ <&4; while kill -INT $server; do sleep 1; done; } 2>/dev/null & watcher=$!
wait $server; status=$?
kill $watcher 2>/dev/null; wait
exit $status`;

export interface Postmaster extends Run {
  /** Settles with true once connections are accepted, or with false if the process ended first. */
  ready: Promise<boolean>;
  stop(): Promise<void>;
}

export function startPostmaster(folder: ClusterFolder, binDir: string, port: number): Postmaster {
  const postgres = programPath(binDir, 'postgres');
  const data = ['-D', folder.argument('data')];
  const args = [...data, ...Object.entries({ port, ...PARAMETERS }).map(([name, value]) => `--${name}=${value}`)];
  // On Windows, Node's children end with it anyway.
  const windows = process.platform === 'win32';
  const run = windows ? folder.run(postgres, args) : folder.run('/bin/sh', ['-c', WATCHDOG, 'sh', postgres, ...args]);

  const listening = new Promise<true>((resolve) => {
    run.child.stderr?.on('data', () => run.log().includes('ready to accept connections') && resolve(true));
  });
  return {
    ...run,
    ready: Promise.race([listening, run.ended.then(() => false)]),
    async stop() {
      if (windows) await folder.run(programPath(binDir, 'pg_ctl'), ['stop', ...data, '--mode=fast']).ended;
      run.child.stdin?.destroy();
      await run.ended;
    },
  };
}

/** What the cluster's lock file says about the postmaster that last ran on it. */
export async function readPidFile(folder: string): Promise<{ pid: number; port: number } | undefined> {
  const text = await readFile(pidFile(folder), 'utf8').catch(() => undefined);
  if (text === undefined) return undefined;
  const [pid, , , port] = text.split('\n').map(Number);
  return { pid, port };
}

/**
 * Deals with a lock file that would block the start for good. The caller holds the data folder, so a postmaster that
 * Labwatch started on it is an orphan; and after a power cut the recorded pid may belong to any other program.
 */
export async function clearPredecessor(folder: string): Promise<void> {
  const previous = await readPidFile(folder);
  if (!previous || process.platform !== 'linux') return;
  const command = (await readFile(`/proc/${previous.pid}/cmdline`, 'utf8').catch(() => '')).split('\0');
  if (!command[0].endsWith('postgres')) return rm(pidFile(folder), { force: true });
  if (!command.includes(`--port=${previous.port}`)) return;
  try {
    process.kill(previous.pid, 'SIGINT');
  } catch {
    // It has just ended by itself.
  }
}

function pidFile(folder: string): string {
  return join(folder, 'data', 'postmaster.pid');
}
