import { Injectable } from '@nestjs/common';
import type { AgentSeries } from '@labwatch/contracts';
import { IngestionService } from '../ingestion/ingestion.service';
import { AgentGrants } from './agent-grants';
import { AgentHealth } from './agent-health';
import type { AgentId } from './agent-hub';

const NOT_GRANTED = 'None of its instances was mapped to that event at that time.';

/** Takes what an agent recorded. A refused sample is acknowledged and logged, or it would block the spool for good. */
@Injectable()
export class AgentSamples {
  constructor(
    private readonly ingestion: IngestionService,
    private readonly grants: AgentGrants,
    private readonly health: AgentHealth,
  ) {}

  /** Resolves once the samples are committed. */
  async store(agentId: AgentId, series: AgentSeries[]): Promise<void> {
    const limits = await this.grants.limits(
      agentId,
      series.map(({ event_id }) => event_id),
    );
    const intake = await this.ingestion.open(series.reduce((sum, { times }) => sum + times.length, 0));
    let refused = 0;
    let reason = '';
    for (const { event_id, times, values } of series) {
      // Deleting an event deletes its samples, also those that were still on their way.
      const event = intake.catalog.byId.get(event_id);
      if (!event) continue;
      const limit = limits.get(event_id) ?? -Infinity;
      for (let index = 0; index < times.length; index++) {
        const refusal = times[index] > limit ? NOT_GRANTED : intake.addRecorded(event, times[index], values[index]);
        if (refusal && refused++ === 0) reason = `The first was for ${JSON.stringify(event.name)}. ${refusal}`;
      }
    }
    await intake.commit();
    if (refused > 0) this.health.noteRefused(agentId, refused, reason);
  }
}
