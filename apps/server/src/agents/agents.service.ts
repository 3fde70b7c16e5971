import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import type { WebSocket } from 'ws';
import type { AgentSeries } from '@labwatch/contracts';
import { IngestionService } from '../ingestion/ingestion.service';
import { LogsService } from '../logs/logs.service';
import { Background } from '../platform/background';
import { Config } from '../platform/config/config';
import { Leadership } from '../platform/database/leadership';
import { StoredValues } from '../platform/database/stored-values';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { AssignmentsService, type RunnableInstance } from '../plugins/assignments.service';
import { AgentConnection } from './agent-connection';

const RECONCILE_MS = 10_000;
const HOST_KEY = 'local_agent.host';
const LOST_KEY = 'local_agent.lost_samples';

export interface Workload {
  revision: number;
  instances: RunnableInstance[];
  /** Of the servers that share a database, only one gives its agent the instances to run. */
  isHost: boolean;
}

/** Keeps the agent's configuration and the instances' stored statuses in step, and takes the agent's samples. */
@Injectable()
export class AgentsService implements OnModuleInit {
  private readonly logger = new Logger('Agent');
  private readonly serverId = randomUUID();
  private readonly wakeup = new Wakeup();
  private readonly cache: Cached<Workload>;
  private revision = 0;
  private connection?: AgentConnection;

  constructor(
    private readonly assignments: AssignmentsService,
    private readonly ingestion: IngestionService,
    private readonly logs: LogsService,
    private readonly values: StoredValues,
    private readonly leadership: Leadership,
    private readonly background: Background,
    private readonly notices: Notices,
    private readonly config: Config,
  ) {
    this.cache = notices.cached(['plugins'], async () => ({
      revision: this.revision++,
      isHost: (await values.get(HOST_KEY)) === this.serverId,
      instances: await assignments.runnable(),
    }));
  }

  async onModuleInit(): Promise<void> {
    // The last run's statuses are stale. A server whose agent is still running puts them back.
    await this.assignments.storeReports([]);
    if (!this.config.settings.LOCAL_AGENT) return;

    // The host is recorded rather than read off the lock, so that a database outage does not stop the instances.
    this.leadership.lead('Hosting the local agent', async (_client, signal) => {
      await this.values.set(HOST_KEY, this.serverId);
      await this.notices.changed('plugins');
      if (!signal.aborted) await once(signal, 'abort');
    });
    this.notices.onChange('plugins', this.wakeup.wake);
    this.background.repeat('Directing the agent', async (signal) => {
      await this.reconcile();
      await this.wakeup.wait(RECONCILE_MS, signal);
    });
    this.background.every(RECONCILE_MS, 'Logging lost samples', () => this.logLoss());
  }

  get isConnected(): boolean {
    return this.connection !== undefined;
  }

  workload(): Promise<Workload> {
    return this.cache.get();
  }

  /** The agent's connection, if there is one, after it has been sent this workload. */
  configured({ revision, instances, isHost }: Workload): AgentConnection | undefined {
    this.connection?.configure(revision, isHost ? instances : []);
    return this.connection;
  }

  attach(socket: WebSocket): void {
    const connection = new AgentConnection(socket, {
      store: (series) => this.store(series),
      reported: this.wakeup.wake,
    });
    this.connection?.close();
    this.connection = connection;
    socket.once('close', () => {
      if (this.connection === connection) this.connection = undefined;
      this.wakeup.wake();
    });
    this.wakeup.wake();
  }

  private async reconcile(): Promise<void> {
    const workload = await this.workload();
    const connection = this.configured(workload);
    if (workload.isHost) await this.assignments.storeReports(connection?.reports ?? []);
  }

  private async store(series: AgentSeries[]): Promise<void> {
    const intake = await this.ingestion.open(series.reduce((sum, { times }) => sum + times.length, 0));
    for (const { event_id, times, values } of series) {
      // Deleting an event deletes its samples, also those that were still on their way.
      const event = intake.catalog.byId.get(event_id);
      if (!event) continue;
      let refusal: string | null = null;
      for (let index = 0; index < times.length; index++) {
        refusal = intake.addRecorded(event, times[index], values[index]) ?? refusal;
      }
      if (refusal) this.logger.warn(`Samples of ${JSON.stringify(event.name)} were refused. ${refusal}`);
    }
    await intake.commit();
  }

  private async logLoss(): Promise<void> {
    const lost = this.connection?.lostSamples;
    if (lost === undefined || !(await this.workload()).isHost) return;
    const logged = (await this.values.get<number>(LOST_KEY)) ?? 0;
    if (lost > logged)
      await this.logs.write(
        `The agent lost ${lost - logged} samples, because its spool was full or could not be written.`,
        'error',
      );
    if (lost !== logged) await this.values.set(LOST_KEY, lost);
  }
}
