import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import type { WebSocket } from 'ws';
import {
  AGENT_REQUESTS,
  AgentConfiguration,
  type ReportBody,
  type ReportKind,
  type RequestBody,
  type RequestKind,
  type RequestResult,
} from '@labwatch/contracts';
import { Background } from '../platform/background';
import { Clock } from '../platform/clock';
import { Config } from '../platform/config/config';
import { messageOf } from '../platform/database/database-errors';
import { Leadership } from '../platform/database/leadership';
import { StoredValues } from '../platform/database/stored-values';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { AgentConnection, type AgentListener } from './agent-connection';
import { AgentAway, AgentRefusal } from './agent-errors';

/** Null is the server's own agent. */
export type AgentId = string | null;

type Contributor = (agentId: AgentId) => Promise<Partial<AgentConfiguration>>;

const RECONFIGURE_MS = 10_000;
const DEFAULT_TIMEOUT_MS = 10_000;
const HOST_KEY = 'local_agent.host';

/** The agents that are connected to this server, and the one way to talk to them. */
@Injectable()
export class AgentHub implements OnModuleInit {
  private readonly logger = new Logger('Agent');
  readonly serverId = randomUUID();
  private readonly connections = new Map<AgentId, AgentConnection>();
  private readonly contributors: Contributor[] = [];
  private readonly listeners = new EventEmitter();
  private readonly isHost: Cached<boolean>;

  constructor(
    private readonly values: StoredValues,
    private readonly leadership: Leadership,
    private readonly background: Background,
    private readonly notices: Notices,
    private readonly clock: Clock,
    private readonly config: Config,
  ) {
    this.isHost = notices.cached(['plugins'], async () => (await values.get(HOST_KEY)) === this.serverId);
  }

  onModuleInit(): void {
    this.notices.onChange('plugins', () => void this.reconfigure());
    this.background.every(RECONFIGURE_MS, 'Configuring the agents', () => this.reconfigure());
    if (!this.config.settings.LOCAL_AGENT) return;
    // The host is recorded rather than read off the lock, so that a database outage does not stop the instances.
    this.leadership.lead('Hosting the local agent', async (_client, signal) => {
      await this.values.set(HOST_KEY, this.serverId);
      await this.notices.changed('plugins');
      if (!signal.aborted) await once(signal, 'abort');
    });
  }

  /**
   * Sends a request once, on the live socket and after the current configuration. It is never queued.
   * Throws `AgentAway` (503), `AgentSilent` (503) or `AgentRefusal` (409).
   */
  async request<Kind extends RequestKind>(
    agentId: AgentId,
    kind: Kind,
    body: RequestBody<Kind>,
    { timeoutMs = DEFAULT_TIMEOUT_MS }: { timeoutMs?: number } = {},
  ): Promise<RequestResult<Kind>> {
    const connection = this.connections.get(agentId);
    if (!connection || !(await this.directs(agentId))) throw new AgentAway();
    const result = AGENT_REQUESTS[kind].result.safeParse(await connection.request(kind, body, timeoutMs));
    if (!result.success) throw new AgentRefusal("The server does not understand the agent's answer.");
    return result.data as RequestResult<Kind>;
  }

  /** Adds fields to every agent's configuration. It is asked again after each `plugins` change and every 10 s. */
  contribute(contributor: Contributor): void {
    this.contributors.push(contributor);
  }

  /** Asks the contributors again, and resolves once each agent here has been sent what changed. Never rejects. */
  async reconfigure(): Promise<void> {
    await Promise.allSettled([...this.connections.values()].map((connection) => connection.configure()));
  }

  /** Called on every connection, once the agent has been sent its configuration. */
  onConnect(listener: (agentId: AgentId) => unknown): void {
    this.listen('connect', listener);
  }

  onDisconnect(listener: (agentId: AgentId) => unknown): void {
    this.listen('disconnect', listener);
  }

  /** The body has the right shape, but the listener must check that the ids in it are this agent's. */
  onReport<Kind extends ReportKind>(kind: Kind, listener: (agentId: AgentId, body: ReportBody<Kind>) => unknown): void {
    this.listen(`report ${kind}`, listener);
  }

  isConnected(agentId: AgentId): boolean {
    return this.connections.has(agentId);
  }

  /** Of the servers that share a database, only one gives its own agent work. */
  async directs(agentId: AgentId): Promise<boolean> {
    return agentId !== null || this.isHost.get();
  }

  attach(agentId: AgentId, socket: WebSocket, store: AgentListener['store']): void {
    const connection = new AgentConnection(socket, {
      store,
      now: () => this.clock.now(),
      configuration: () => this.configurationOf(agentId),
      ready: () => this.listeners.emit('connect', agentId),
      reported: (kind, body) => this.listeners.emit(`report ${kind}`, agentId, body),
    });
    this.connections.get(agentId)?.dismiss('Another agent has connected with the same token.');
    this.connections.set(agentId, connection);
    socket.once('close', () => this.connections.get(agentId) === connection && this.forget(agentId));
    // A failure is tried again with the next round.
    connection.configure().catch(() => undefined);
  }

  /** Ends an agent's connection. With `stop`, the agent is first told to run nothing. */
  dismiss(agentId: AgentId, reason: string, { stop = false } = {}): void {
    this.connections.get(agentId)?.dismiss(reason, stop ? AgentConfiguration.parse({}) : undefined);
    this.forget(agentId);
  }

  private forget(agentId: AgentId): void {
    if (this.connections.delete(agentId)) this.listeners.emit('disconnect', agentId);
  }

  private async configurationOf(agentId: AgentId): Promise<AgentConfiguration> {
    const contributors = (await this.directs(agentId)) ? this.contributors : [];
    const parts = await Promise.all(contributors.map((contributor) => contributor(agentId)));
    return AgentConfiguration.parse(Object.assign({}, ...parts));
  }

  private listen<Args extends unknown[]>(name: string, listener: (...args: Args) => unknown): void {
    const guarded = async (args: Args): Promise<unknown> => await listener(...args);
    this.listeners.on(name, (...args) => {
      guarded(args as Args).catch((error) =>
        this.logger.warn(`An agent's ${name} was not handled: ${messageOf(error)}`),
      );
    });
  }
}
