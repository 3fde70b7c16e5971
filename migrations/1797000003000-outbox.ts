import { SqlMigration } from './sql-migration';

// A payload is json and not jsonb, which would reorder its keys.
export class Outbox1797000003000 extends SqlMigration {
  protected readonly sql = `
    CREATE TABLE outbox (
      id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      type text NOT NULL,
      payload json NOT NULL,
      rule_id text,
      order_key text
    );
  `;
}
