import { SqlMigration } from './sql-migration';

// Holds have no table. An interlock is a standing alarm of a command rule, so the two can never disagree, and a
// timed hold is an output's last successful command. Commands keep names, because they outlive events and users.
export class Commands1797000011000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE commands (
      id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
      event_id uuid NOT NULL,
      event_name text NOT NULL,
      value double precision NOT NULL,
      observed_value double precision,
      hold_seconds double precision,
      status text NOT NULL,
      output text NOT NULL,
      source text NOT NULL,
      sent_by text,
      alarm_id uuid,
      changed_time bigint NOT NULL,
      user_id uuid REFERENCES users ON DELETE SET NULL,
      created_on timestamptz NOT NULL DEFAULT clock_timestamp()
    );
    CREATE INDEX ON commands (created_on);
    CREATE INDEX ON commands (event_id, changed_time);
    CREATE INDEX ON commands (changed_time) WHERE status = 'in-progress';

    CREATE TABLE released_interlocks (alarm_id uuid PRIMARY KEY REFERENCES alarms ON DELETE CASCADE);

    ALTER TABLE rules
      ADD command_event_id uuid REFERENCES events ON DELETE SET NULL,
      ADD command_value double precision;
  `;
}
