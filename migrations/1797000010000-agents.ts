import { SqlMigration } from './sql-migration';

// The one row without a token is the server's own agent. Instances name it with a null.
export class Agents1797000010000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE agents (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      name text NOT NULL UNIQUE,
      token_hash text UNIQUE,
      server_id uuid,
      last_seen_at timestamptz,
      version text,
      spooled_samples float8 NOT NULL DEFAULT 0,
      lost_samples float8 NOT NULL DEFAULT 0,
      clock_offset_ms float8,
      created_on timestamptz NOT NULL DEFAULT clock_timestamp()
    );
    INSERT INTO agents (id, name) VALUES ('00000000-0000-4000-8000-000000000001', 'This server');

    CREATE TABLE agent_grants (
      agent_id uuid REFERENCES agents ON DELETE CASCADE,
      event_id uuid REFERENCES events ON DELETE CASCADE,
      ended_at timestamptz,
      PRIMARY KEY (agent_id, event_id)
    );
    CREATE INDEX ON agent_grants (event_id);

    ALTER TABLE plugin_instances ADD agent_id uuid REFERENCES agents;
    CREATE INDEX ON plugin_instances (agent_id);
  `;
}
