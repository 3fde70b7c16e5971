import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Micros } from '@labwatch/contracts';
import { overlaps, type TimeRange } from '@labwatch/timeseries';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { ExperimentEntity, rangeOfExperiment } from './experiment.entity';

interface Span extends TimeRange {
  id: string;
  eventIds: Set<string> | null;
}

const includes = ({ eventIds }: Span, eventId: string): boolean => eventIds?.has(eventId) ?? true;

export class Timeline {
  /** The most recently started comes first. */
  constructor(private readonly spans: Span[]) {}

  /** A shorter timeline, for many look-ups in one range. */
  during(range: TimeRange): Timeline {
    return new Timeline(this.spans.filter((span) => overlaps(span, range)));
  }

  covering(eventId: string, time: Micros): string | null {
    return this.spans.find((span) => span.start <= time && time < span.end && includes(span, eventId))?.id ?? null;
  }

  rangesOf(eventId: string): TimeRange[] {
    return this.spans.filter((span) => includes(span, eventId));
  }
}

/** Says which experiment a sample belongs to. */
@Injectable()
export class ExperimentTimeline {
  private readonly timeline: Cached<Timeline>;

  constructor(
    @InjectRepository(ExperimentEntity) private readonly experiments: Repository<ExperimentEntity>,
    notices: Notices,
  ) {
    this.timeline = notices.cached(['experiments'], () => this.load());
  }

  get(): Promise<Timeline> {
    return this.timeline.get();
  }

  /** Past the cache, for a caller that is about to delete what lies outside. */
  async load(): Promise<Timeline> {
    const experiments = await this.experiments.find({
      select: { id: true, event_ids: true, start_time: true, stop_time: true },
      order: { start_time: 'DESC', created_on: 'DESC' },
    });
    return new Timeline(
      experiments.map((each) => ({
        id: each.id,
        eventIds: each.event_ids && new Set(each.event_ids),
        ...rangeOfExperiment(each),
      })),
    );
  }
}
