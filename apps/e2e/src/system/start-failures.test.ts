import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Command, type Env } from '../support/command';
import { createDatabase } from '../support/database';
import { temporaryFolder } from '../support/folders';
import { freePort } from '../support/ports';

const SECRET = 'not-for-the-log';

/** What a start that must fail prints, having checked that it is one sentence that gives no secret away. */
async function refusal(env: Env, folder = temporaryFolder()) {
  const run = new Command(['serve'], { PORT: String(await freePort()), DATA_DIR: folder, ...env }, folder);
  onTestFinished(async () => void (await run.signal('SIGKILL')));
  expect(await run.exited, run.output).toBe(1);
  expect(run.output).toMatch(/^[A-Z][^\n]+\.\n$/);
  expect(run.output).not.toContain(SECRET);
  return run.output;
}

test('a taken port', async () => {
  const port = await freePort();
  const holder = createServer().listen(port, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  expect(await refusal({ PORT: String(port) })).toContain(`Port ${port} is already in use`);
});

test('a data folder that is a file', async () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  expect(await refusal({ DATA_DIR: file })).toContain(`The data folder ${file} cannot be used`);
});

test('a database that does not answer', async () => {
  const DATABASE_URL = `postgres://lab:${SECRET}@127.0.0.1:${await freePort()}/lab`;
  expect(await refusal({ DATABASE_URL })).toMatch(/DATABASE_URL.*ECONNREFUSED/);
});

test('a wrong database password', async () => {
  const url = Object.assign(new URL(await createDatabase()), { password: SECRET });
  expect(await refusal({ DATABASE_URL: url.href })).toMatch(/DATABASE_URL.*password authentication failed/);
});

test('a database address that cannot be parsed', async () => {
  expect(await refusal({ DATABASE_URL: `postgres://lab:${SECRET}@127.0.0.1:port/lab` })).toContain('DATABASE_URL');
});

test('a database that cannot hold all text', async () => {
  expect(await refusal({ DATABASE_URL: await createDatabase("ENCODING 'SQL_ASCII' LOCALE 'C'") })).toContain('UTF8');
});

test('a POSTGRES_BIN_DIR without PostgreSQL', async () => {
  expect(await refusal({ POSTGRES_BIN_DIR: temporaryFolder() })).toContain('set POSTGRES_BIN_DIR');
});

test('a bad setting in .env, where the environment has the last word', async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, '.env'), `PORT=overridden\nSECRET_KEY="${SECRET}"\n`);
  expect(await refusal({}, folder)).toBe('SECRET_KEY must be at least 32 characters long.\n');
});
