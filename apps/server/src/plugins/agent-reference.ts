import type { EntityManager } from 'typeorm';
import { isUuid } from '../platform/database/records';
import { invalid } from '../platform/http/problems';

/** What an instance stores for an agent's public id: that id, or null for the server's own agent. */
export async function agentReference(manager: EntityManager, publicId: string): Promise<string | null> {
  const sql = 'SELECT token_hash IS NULL AS local FROM agents WHERE id = $1';
  const [agent] = isUuid(publicId) ? await manager.query<{ local: boolean }[]>(sql, [publicId]) : [];
  if (!agent) throw invalid({ path: 'agent_public_id', message: 'No agent has this id' });
  return agent.local ? null : publicId;
}
