import { chmod, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { EmbeddedPostgres } from '../../../server/src/platform/embedded-postgres/embedded-postgres';

declare module 'vitest' {
  interface ProvidedContext {
    clusterUrl: string;
    scratch: string;
  }
}

/** One PostgreSQL, in which each test file gets its own databases, and one folder for all that the tests write. */
export default async function startCluster(project: TestProject): Promise<() => Promise<void>> {
  const scratch = await mkdtemp(join(tmpdir(), 'labwatch-test-'));
  // Some tests run a server as another user.
  await chmod(scratch, 0o711);
  const postgres = await EmbeddedPostgres.start(scratch, { binDir: process.env.POSTGRES_BIN_DIR });
  project.provide('clusterUrl', postgres.url);
  project.provide('scratch', scratch);
  return async () => {
    await postgres.close();
    await rm(scratch, { recursive: true, force: true, maxRetries: 10 });
  };
}
