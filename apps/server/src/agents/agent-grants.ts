import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Assignment, Micros } from '@labwatch/contracts';
import { Background } from '../platform/background';
import { AssignmentsService } from '../plugins/assignments.service';
import { AgentHub, type AgentId } from './agent-hub';
import { agentIdOf, rowOf } from './agent.entity';

const REVIEW_MS = 5000;
/** An instance that is stopping still records how its outputs read back. */
const GRACE_MS = 60_000;

const eventsOf = (instances: Assignment[]): string[] => [
  ...new Set(instances.flatMap(({ mappings }) => mappings.map(({ event_id }) => event_id))),
];

/**
 * Which events an agent may write. A grant begins before the agent is told of a mapping, and ends only when the agent
 * has heard that the mapping is gone, since it goes on recording until then. What it recorded earlier stays welcome.
 */
@Injectable()
export class AgentGrants implements OnModuleInit {
  constructor(
    private readonly hub: AgentHub,
    private readonly assignments: AssignmentsService,
    private readonly dataSource: DataSource,
    private readonly background: Background,
  ) {}

  onModuleInit(): void {
    this.hub.contribute(async (agentId) => {
      const instances = await this.assignments.of(agentId);
      await this.begin(agentId, eventsOf(instances));
      return { instances };
    });
    this.background.every(REVIEW_MS, "Reviewing the agents' grants", () => this.review());
  }

  /** The latest time that a sample may have, for each of these events that the agent was ever given. */
  async limits(agentId: AgentId, eventIds: string[]): Promise<Map<string, Micros>> {
    const rows = await this.dataSource.query<{ event_id: string; ended_at: Date | null }[]>(
      'SELECT event_id, ended_at FROM agent_grants WHERE agent_id = $1 AND event_id = ANY($2)',
      [rowOf(agentId), eventIds],
    );
    return new Map(
      rows.map(({ event_id, ended_at }) => [event_id, ended_at ? (ended_at.getTime() + GRACE_MS) * 1000 : Infinity]),
    );
  }

  private async begin(agentId: AgentId, eventIds: string[]): Promise<void> {
    await this.dataSource.query(
      `INSERT INTO agent_grants (agent_id, event_id)
       SELECT $1, id FROM events WHERE id = ANY($2)
         AND id NOT IN (SELECT event_id FROM agent_grants WHERE agent_id = $1 AND ended_at IS NULL)
       ON CONFLICT (agent_id, event_id) DO UPDATE SET ended_at = NULL`,
      [rowOf(agentId), eventIds],
    );
  }

  private async review(): Promise<void> {
    const open = await this.dataSource.query<{ agent_id: string; event_ids: string[] }[]>(
      `SELECT agent_id, array_agg(event_id) AS event_ids FROM agent_grants JOIN agents ON id = agent_id
       WHERE ended_at IS NULL AND server_id = $1 GROUP BY agent_id`,
      [this.hub.serverId],
    );
    await Promise.all(open.map(({ agent_id, event_ids }) => this.endUnused(agentIdOf(agent_id), event_ids)));
  }

  /** A grant that a new mapping has just made right again is reopened by the next round, well within the grace. */
  private async endUnused(agentId: AgentId, granted: string[]): Promise<void> {
    const used = new Set(eventsOf(await this.assignments.of(agentId)));
    const unused = granted.filter((id) => !used.has(id));
    if (unused.length === 0) return;
    await this.hub.reconfigure();
    try {
      await this.hub.request(agentId, 'settle', null);
    } catch {
      return;
    }
    await this.dataSource.query('UPDATE agent_grants SET ended_at = $3 WHERE agent_id = $1 AND event_id = ANY($2)', [
      rowOf(agentId),
      unused,
      new Date(),
    ]);
  }
}
