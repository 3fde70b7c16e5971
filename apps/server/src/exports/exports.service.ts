import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { ExportQuery } from '@labwatch/contracts';
import type { TimeRange } from '@labwatch/timeseries';
import { EventCatalog, keysOf, type KnownEvent } from '../events/event-catalog';
import { rangeOfExperiment } from '../experiments/experiment.entity';
import { ExperimentsService } from '../experiments/experiments.service';
import { rangeFrom, SampleStore } from '../store/sample-store';
import { longCsv } from './long-csv';

export interface Download {
  fileName: string;
  type: string;
  body: Readable;
}

/** A fast reader never makes the stream wait, and then nothing else would be served. */
async function* takingTurns<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
  for await (const item of items) yield await nextTurn(item);
}

@Injectable()
export class ExportsService {
  constructor(
    private readonly experiments: ExperimentsService,
    private readonly catalog: EventCatalog,
    private readonly store: SampleStore,
  ) {}

  async experiment(id: string): Promise<Download> {
    const experiment = await this.experiments.find(id);
    const events = (await this.catalog.get()).select(experiment.event_ids);
    return this.csv(experiment.name, events, rangeOfExperiment(experiment));
  }

  async range({ event_public_ids, ...bounds }: ExportQuery): Promise<Download> {
    const catalog = await this.catalog.get();
    const events = [...new Set(event_public_ids)].map((id) => catalog.require(id));
    return this.csv(events.length === 1 ? events[0].name : 'datapoints', events, rangeFrom(bounds));
  }

  private async csv(name: string, events: KnownEvent[], range: TimeRange): Promise<Download> {
    const rows = longCsv(events, takingTurns(await this.store.stream(keysOf(events), range)));
    return {
      fileName: `${name.replace(/[\p{Cc}/\\:*?"<>|]/gu, '_')}.csv`,
      type: 'text/csv; charset=utf-8',
      body: Readable.from(rows, { objectMode: false }),
    };
  }
}
