import { ConflictException, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import type { AgentFields, AgentInfo, AgentToken, ListQuery, Page, Status } from '@labwatch/contracts';
import { containing, defined, findOr404, findPage, OLDEST_FIRST } from '../platform/database/records';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { digest, randomToken } from '../platform/secrets/random-tokens';
import { AgentEntity, presentAgent } from './agent.entity';
import { LocalAgent } from './local-agent';

const TOKEN_PREFIX = 'lwa_';

@Injectable()
export class AgentsService {
  constructor(
    @InjectRepository(AgentEntity) private readonly agents: Repository<AgentEntity>,
    private readonly localAgent: LocalAgent,
    private readonly notices: Notices,
  ) {}

  list(query: ListQuery): Promise<Page<AgentInfo>> {
    const where = defined({ name: containing(query.q) });
    return findPage(this.agents, query, { where, order: OLDEST_FIRST }, presentAgent);
  }

  async get(id: string): Promise<AgentInfo> {
    return presentAgent(await findOr404(this.agents, 'agent', id));
  }

  async create({ name }: AgentFields): Promise<AgentToken> {
    const token = randomToken(TOKEN_PREFIX);
    const { id } = await this.agents.save({ name, token_hash: digest(token) });
    await this.announce('created', id);
    return { ...created('Agent', id), token };
  }

  async update(id: string, { name }: AgentFields): Promise<Status> {
    await this.get(id);
    await this.agents.update(id, { name });
    await this.announce('updated', id);
    return done('Agent updated.');
  }

  async rotateToken(id: string): Promise<AgentToken> {
    await this.requireRemote(id, 'gets a new token at every start');
    const token = randomToken(TOKEN_PREFIX);
    await this.agents.update(id, { token_hash: digest(token) });
    await this.notices.changed('credentials');
    return { ...done('Token replaced. The old one is refused from now on.'), public_id: id, token };
  }

  /** Its instances are disabled, or the server's own agent would try their ports and addresses on the wrong machine. */
  async delete(id: string): Promise<Status> {
    await this.requireRemote(id, 'cannot be deleted. LOCAL_AGENT=false turns it off');
    const disabled = await this.agents.manager.transaction(async (manager) => {
      const [, count] = await manager.query<[unknown, number]>(
        `UPDATE plugin_instances SET agent_id = NULL, enabled = false, status = 'inactive', updated_on = now(),
           error_message = 'Its agent was deleted. Choose another before enabling it.'
         WHERE agent_id = $1`,
        [id],
      );
      await manager.delete(AgentEntity, id);
      return count;
    });
    await Promise.all([this.notices.changed('credentials'), this.notices.changed('plugins')]);
    await this.announce('deleted', id);
    return done(disabled > 0 ? 'Agent deleted. Its plugin instances are kept, and disabled.' : 'Agent deleted.');
  }

  /** Whether it is the token of any agent, the server's own included. */
  async hasToken(token = ''): Promise<boolean> {
    return this.localAgent.hasToken(token) || (await this.idOfHash(digest(token))) !== undefined;
  }

  async idOfHash(token_hash: string): Promise<string | undefined> {
    return (await this.agents.findOneBy({ token_hash }))?.id;
  }

  /** For those of the agents that still exist. */
  async tokenHashes(ids: string[]): Promise<Map<string, string | null>> {
    return new Map((await this.agents.findBy({ id: In(ids) })).map(({ id, token_hash }) => [id, token_hash]));
  }

  private async requireRemote(id: string, refusal: string): Promise<void> {
    if ((await this.get(id)).local) throw new ConflictException(`The server's own agent ${refusal}.`);
  }

  private announce(action: string, public_id: string): Promise<void> {
    return this.notices.announce({ topic: 'devices', action: `agent.${action}`, public_id });
  }
}
