import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import type { WebSocket } from 'ws';
import type { AgentSeries, ReportBody } from '@labwatch/contracts';
import { IngestionService } from '../ingestion/ingestion.service';
import { LogsService } from '../logs/logs.service';
import { Background } from '../platform/background';
import { StoredValues } from '../platform/database/stored-values';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';
import { AssignmentsService } from '../plugins/assignments.service';
import { AgentHub, type AgentId } from './agent-hub';

const RECONCILE_MS = 10_000;
const LOST_KEY = 'local_agent.lost_samples';

/** Keeps the instances' stored statuses in step, and takes the agent's samples. */
@Injectable()
export class AgentsService implements OnModuleInit {
  private readonly logger = new Logger('Agent');
  private readonly wakeup = new Wakeup();
  private status?: ReportBody<'status'>;

  constructor(
    private readonly hub: AgentHub,
    private readonly assignments: AssignmentsService,
    private readonly ingestion: IngestionService,
    private readonly logs: LogsService,
    private readonly values: StoredValues,
    private readonly background: Background,
    private readonly notices: Notices,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.assignments.storeReports([]);
    this.hub.contribute(async (agentId) => ({ instances: await this.assignments.of(agentId) }));
    this.hub.onReport('status', (_agentId, status) => {
      this.status = status;
      this.wakeup.wake();
    });
    this.hub.onDisconnect(() => {
      this.status = undefined;
      this.wakeup.wake();
    });
    this.notices.onChange('plugins', this.wakeup.wake);
    this.background.repeat('Storing statuses', async (signal) => {
      if (await this.hub.directs(null)) await this.assignments.storeReports(this.status?.instances ?? []);
      await this.wakeup.wait(RECONCILE_MS, signal);
    });
    this.background.every(RECONCILE_MS, 'Logging lost samples', () => this.logLoss());
  }

  attach(agentId: AgentId, socket: WebSocket): void {
    this.hub.attach(agentId, socket, (series) => this.store(series));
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
    const lost = this.status?.lost_samples;
    if (lost === undefined || !(await this.hub.directs(null))) return;
    const logged = (await this.values.get<number>(LOST_KEY)) ?? 0;
    if (lost > logged)
      await this.logs.write(
        `The agent lost ${lost - logged} samples, because its spool was full or could not be written.`,
        'error',
      );
    if (lost !== logged) await this.values.set(LOST_KEY, lost);
  }
}
