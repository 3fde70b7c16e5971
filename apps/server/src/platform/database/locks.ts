/** A pg client or a TypeORM manager, inside a transaction. */
export interface Transaction {
  query(sql: string, parameters?: unknown[]): Promise<unknown>;
}

/** Makes transactions that name the same lock take turns, across all servers. */
export async function takeTurn(db: Transaction, lock: string): Promise<void> {
  await db.query(`SELECT pg_advisory_xact_lock(hashtext('labwatch'), hashtext($1))`, [lock]);
}
