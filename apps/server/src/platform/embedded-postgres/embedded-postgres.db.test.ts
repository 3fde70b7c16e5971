import { chmod, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { query } from '../../../../e2e/src/support/database';
import { temporaryFolder } from '../../../../e2e/src/support/folders';
import type { BinarySearch } from './binaries';
import { EmbeddedPostgres } from './embedded-postgres';
import { readPidFile } from './postmaster';

async function start(dataDir: string, search: BinarySearch = { binDir: process.env.POSTGRES_BIN_DIR }) {
  const postgres = await EmbeddedPostgres.start(dataDir, search);
  onTestFinished(() => postgres.close());
  return postgres;
}

const TRAITS = `SELECT lower('ÄΩ') AS folded, current_setting('server_encoding') AS encoding,
  current_setting('listen_addresses') AS listens, current_setting('fsync') AS fsync,
  current_setting('synchronous_commit') AS commits`;
const EXPECTED = [{ folded: 'äω', encoding: 'UTF8', listens: '127.0.0.1', fsync: 'on', commits: 'on' }];

describe('one cluster over several starts', () => {
  const dataDir = temporaryFolder();
  const data = join(dataDir, 'postgres', 'data');
  const kept = (postgres: EmbeddedPostgres) => query(postgres.url, 'SELECT * FROM kept');

  test('is durable, on loopback, behind a password and folds case beyond ASCII', async () => {
    const { url } = await start(dataDir);
    expect(await query(url, TRAITS)).toEqual(EXPECTED);
    await query(url, 'CREATE TABLE kept AS SELECT 7 AS value');
    const guess = Object.assign(new URL(url), { password: 'wrong' });
    await expect(query(guess.href, 'SELECT 1')).rejects.toThrow('password authentication failed');
  });

  test('comes back at the same address when its postmaster is killed', async () => {
    const postgres = await start(dataDir);
    const { pid } = (await readPidFile(join(dataDir, 'postgres')))!;
    process.kill(pid, 'SIGKILL');
    await expect.poll(async () => (await readPidFile(join(dataDir, 'postgres')))?.pid ?? pid).not.toBe(pid);
    await expect.poll(() => kept(postgres)).toEqual([{ value: 7 }]);
  });

  test.runIf(process.platform === 'linux')('starts from a copy with a stale lock file and a loose mode', async () => {
    await writeFile(join(data, 'postmaster.pid'), `${process.ppid}\n${data}\n0\n1\n`, { mode: 0o600 });
    await chmod(data, 0o755);
    expect(await kept(await start(dataDir))).toEqual([{ value: 7 }]);
  });

  test('names the major version that its data needs when that is gone', async () => {
    const version = await readFile(join(data, 'PG_VERSION'));
    onTestFinished(() => writeFile(join(data, 'PG_VERSION'), version));
    await writeFile(join(data, 'PG_VERSION'), '99\n');
    await expect(start(dataDir)).rejects.toThrow(/^PostgreSQL 99, which wrote the database in the data folder, /);
  });
});

test('a machine without PostgreSQL falls back on the npm package', async () => {
  const { url } = await start(temporaryFolder(), { installedDirs: [] });
  expect(await query(url, TRAITS)).toEqual(EXPECTED);
  const [{ server_version }] = await query(url, 'SHOW server_version');
  expect(server_version).toMatch(/^18\./);
});
