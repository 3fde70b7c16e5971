import pg from 'pg';
import { OLDEST_MAJOR } from '../embedded-postgres/binaries';
import { reasonOf, StartupError } from '../startup-error';

interface Traits {
  major: number;
  encoding: string;
  writable: boolean;
}

/** Refuses a database that Labwatch cannot reach or work in, before a migration fails with a worse message. */
export async function checkOutsideDatabase(url: string): Promise<void> {
  const { major, encoding, writable } = await readTraits(url);
  if (major < OLDEST_MAJOR) {
    throw new StartupError(`DATABASE_URL names PostgreSQL ${major}, but Labwatch needs ${OLDEST_MAJOR} or later.`);
  }
  if (encoding !== 'UTF8') {
    throw new StartupError(`DATABASE_URL names a database encoded as ${encoding}, but Labwatch needs UTF8.`);
  }
  if (!writable) {
    throw new StartupError("DATABASE_URL names a user who may not create tables; make that user the database's owner.");
  }
}

async function readTraits(url: string): Promise<Traits> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 15_000 });
    await client.connect();
    const { rows } = await client.query<Traits>(
      `SELECT current_setting('server_version_num')::int / 10000 AS major,
              current_setting('server_encoding') AS encoding,
              has_schema_privilege(current_schema(), 'CREATE') AS writable`,
    );
    return rows[0];
  } catch (error) {
    throw new StartupError(`The database that DATABASE_URL names cannot be reached: ${reasonOf(error)}.`);
  } finally {
    await client?.end();
  }
}
