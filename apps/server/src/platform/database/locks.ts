import type { EntityManager } from 'typeorm';

/** Makes transactions that name the same lock take turns, across all servers. */
export async function takeTurn(manager: EntityManager, lock: string): Promise<void> {
  await manager.query(`SELECT pg_advisory_xact_lock(hashtext('labwatch'), hashtext($1))`, [lock]);
}
