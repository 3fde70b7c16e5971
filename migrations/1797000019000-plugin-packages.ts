import { SqlMigration } from './sql-migration';

// A manifest is json and not jsonb, which would reorder the fields of its forms. A tarball is compressed already.
export class PluginPackages1797000019000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE plugin_packages (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      name text NOT NULL UNIQUE,
      manifest json NOT NULL,
      sha256 text NOT NULL UNIQUE,
      tarball bytea NOT NULL,
      installed_on timestamptz NOT NULL DEFAULT clock_timestamp()
    );
    ALTER TABLE plugin_packages ALTER tarball SET STORAGE EXTERNAL;
  `;
}
