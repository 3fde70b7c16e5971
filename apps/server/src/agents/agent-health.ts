import { Injectable, type OnModuleInit } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, LessThan, Not, Repository, type FindOptionsWhere } from 'typeorm';
import type { AgentStatus } from '@labwatch/contracts';
import { LogsService } from '../logs/logs.service';
import { Background } from '../platform/background';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { AssignmentsService } from '../plugins/assignments.service';
import { AgentHub, type AgentId } from './agent-hub';
import { AgentEntity, agentIdOf, rowOf } from './agent.entity';

const SWEEP_MS = 5000;
/** An agent reports every 5 s, so one that is silent for this long was on a server that has gone. */
const STALE_MS = 45_000;

/** Keeps the stored health of agents and their instances in step with what they report. One loop does all writing. */
@Injectable()
export class AgentHealth implements OnModuleInit {
  private readonly wakeup = new Wakeup();
  /** The newest news of each agent that is not stored yet. Null says that it has gone. */
  private readonly news = new Map<AgentId, AgentStatus | null>();
  private readonly refused = new Map<AgentId, { count: number; reason: string }>();
  private sweptAt = -Infinity;

  constructor(
    @InjectRepository(AgentEntity) private readonly agents: Repository<AgentEntity>,
    private readonly hub: AgentHub,
    private readonly assignments: AssignmentsService,
    private readonly logs: LogsService,
    private readonly background: Background,
    private readonly notices: Notices,
  ) {}

  async onModuleInit(): Promise<void> {
    // The last run's health is stale. A server whose agents are still connected puts it back.
    await this.markOffline({});
    await this.sweep();
    const note = (agentId: AgentId, status: AgentStatus | null = null): void => {
      this.news.set(agentId, status);
      this.wakeup.wake();
    };
    this.hub.onReport('status', note);
    this.hub.onDisconnect(note);
    this.background.repeat("Storing the agents' health", async (signal) => {
      await this.wakeup.wait(SWEEP_MS, signal);
      await this.storeNews();
      if (performance.now() - this.sweptAt >= SWEEP_MS) await this.sweep();
    });
  }

  noteRefused(agentId: AgentId, count: number, reason: string): void {
    const before = this.refused.get(agentId);
    this.refused.set(agentId, { count: count + (before?.count ?? 0), reason: before?.reason ?? reason });
  }

  private async storeNews(): Promise<void> {
    for (const [agentId, status] of [...this.news]) {
      if (!status) await this.markOffline({ id: rowOf(agentId), server_id: this.hub.serverId });
      else if (await this.hub.directs(agentId)) await this.markOnline(agentId, status);
      if (this.news.get(agentId) === status) this.news.delete(agentId);
    }
  }

  private async markOnline(agentId: AgentId, { instances, ...figures }: AgentStatus): Promise<void> {
    const agent = await this.agents.findOneBy({ id: rowOf(agentId) });
    if (!agent) return;
    const lost = figures.lost_samples - agent.lost_samples;
    if (lost > 0)
      await this.logFault(agent, `lost ${lost} samples, because its spool was full or could not be written.`);
    await this.agents.update(agent.id, { ...figures, server_id: this.hub.serverId, last_seen_at: new Date() });
    if (agent.server_id === null) await this.announce(agent, 'online');
    await this.assignments.storeReports(agentId, instances);
  }

  private async markOffline(filter: FindOptionsWhere<AgentEntity>): Promise<void> {
    const where = { server_id: Not(IsNull()), ...filter };
    for (const agent of await this.agents.findBy(where)) {
      const { affected } = await this.agents.update({ ...where, id: agent.id }, { server_id: null });
      if (!affected) continue;
      await this.announce(agent, 'offline');
      await this.idleInstances(agent);
    }
  }

  private async sweep(): Promise<void> {
    await this.markOffline({ last_seen_at: LessThan(new Date(Date.now() - STALE_MS)) });
    for (const agent of await this.agents.find()) {
      // Also for an instance that was given to an agent that is away.
      if (agent.server_id === null) await this.idleInstances(agent);
      const refused = this.refused.get(agentIdOf(agent.id));
      this.refused.delete(agentIdOf(agent.id));
      if (refused) await this.logFault(agent, `sent ${refused.count} samples that were refused. ${refused.reason}`);
    }
    this.sweptAt = performance.now();
  }

  /** Without the server's own agent an outside controller may feed its instances, so that is not remarked on. */
  private idleInstances({ id }: AgentEntity): Promise<void> {
    const agentId = agentIdOf(id);
    return this.assignments.storeReports(agentId, [], agentId && 'Its agent is not connected.');
  }

  private announce({ id, name }: AgentEntity, state: 'online' | 'offline'): Promise<void> {
    const message = `The agent ${JSON.stringify(name)} is ${state}.`;
    return this.notices.announce({ topic: 'devices', action: `agent.${state}`, public_id: id, message });
  }

  private async logFault({ name }: AgentEntity, fault: string): Promise<void> {
    await this.logs.write(`The agent ${JSON.stringify(name)} ${fault}`, 'error');
  }
}
