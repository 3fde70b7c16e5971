import { SqlMigration } from './sql-migration';

// docs/storage-format.md describes these tables.
export class SampleStore1797000001000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE ingest_log (
      id bigint PRIMARY KEY,
      payload bytea NOT NULL
    ) WITH (autovacuum_enabled = false, toast.autovacuum_enabled = false);
    ALTER TABLE ingest_log ALTER payload SET STORAGE EXTERNAL;

    CREATE TABLE log_cursors (
      name text PRIMARY KEY,
      position bigint NOT NULL
    );
    INSERT INTO log_cursors VALUES ('fold', 0);

    CREATE VIEW log_extent AS
      SELECT position AS folded, greatest(position, (SELECT max(id) FROM ingest_log)) AS head
      FROM log_cursors WHERE name = 'fold';

    CREATE FUNCTION append_to_log(entry bytea) RETURNS bigint LANGUAGE plpgsql AS $$
    DECLARE
      appended bigint;
    BEGIN
      IF current_setting('synchronous_commit') = 'off' THEN
        PERFORM set_config('synchronous_commit', 'on', true);
      END IF;
      PERFORM pg_advisory_xact_lock(hashtext('labwatch'), hashtext('append'));
      INSERT INTO ingest_log SELECT head + 1, entry FROM log_extent RETURNING id INTO appended;
      PERFORM pg_notify('labwatch_log', appended::text);
      RETURN appended;
    END $$;

    CREATE TABLE chunks (
      event_key integer NOT NULL REFERENCES events (key) ON DELETE CASCADE,
      count integer NOT NULL,
      first_time bigint NOT NULL,
      last_time bigint NOT NULL,
      min_time bigint NOT NULL,
      max_time bigint NOT NULL,
      min double precision NOT NULL,
      max double precision NOT NULL,
      sum double precision NOT NULL,
      last_value double precision NOT NULL,
      data bytea NOT NULL,
      PRIMARY KEY (event_key, last_time)
    );
    ALTER TABLE chunks ALTER data SET STORAGE EXTERNAL;

    CREATE TABLE chunk_totals (
      event_key integer PRIMARY KEY REFERENCES events (key) ON DELETE CASCADE,
      count bigint NOT NULL,
      first_time bigint NOT NULL,
      last_time bigint NOT NULL,
      last_value double precision NOT NULL
    ) WITH (fillfactor = 50);
  `;
}
