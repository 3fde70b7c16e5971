import { SqlMigration } from './sql-migration';

export class InstanceSecrets1797000013000 extends SqlMigration {
  protected readonly sql = `
    ALTER TABLE plugin_instances
      ADD config_secrets text,
      ADD auto_create_events boolean NOT NULL DEFAULT true;
  `;
}
