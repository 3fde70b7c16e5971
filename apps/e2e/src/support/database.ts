import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

/** Runs one statement on a connection of its own and gives the rows. */
export async function query<Row = any>(url: string, text: string, params?: unknown[]): Promise<Row[]> {
  const client = new pg.Client(url);
  // A connection that a test cuts also fails the query, which is where the test should see it.
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query(text, params)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a fresh empty database in the run's cluster. `options` are those of CREATE DATABASE. */
export async function createDatabase(options = ''): Promise<string> {
  const url = new URL(inject('clusterUrl'));
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(url.href, `CREATE DATABASE ${name} TEMPLATE template0 ${options}`);
  url.pathname = name;
  return url.href;
}
