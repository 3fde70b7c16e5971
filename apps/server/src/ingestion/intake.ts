import { EARLIEST_TIME, MAX_AHEAD, type Micros } from '@labwatch/contracts';
import { BatchBuilder, type SampleBatch } from '@labwatch/timeseries';
import type { Catalog, KnownEvent } from '../events/event-catalog';

const PHANTOM_ADVICE = {
  none: 'is not linked to a plugin instance. Map it with POST /api/v1/plugins/{id}/channels, or create it with "push": true',
  disabled: 'is linked only to disabled plugin instances. Enable one, or map the event to another',
  error: 'is linked to a plugin instance that is in error. Fix that instance, or map the event to another',
};

/** Why the event takes no samples now, or null if it does. */
export const phantomReason = ({ link, name }: KnownEvent): string | null =>
  link === 'live' ? null : `The event ${JSON.stringify(name)} ${PHANTOM_ADVICE[link]}.`;

export interface IntakeContext {
  catalog: Catalog;
  receivedAt: Micros;
  /** The server's time for a sample that has none, strictly rising for each event. */
  stamp(key: number, receivedAt: Micros): Micros;
  store(batch: SampleBatch): Promise<void>;
}

/** Collects the samples of one request or frame. Every way in ends here, so the same checks hold for all. */
export class Intake {
  readonly catalog: Catalog;
  private readonly batch: BatchBuilder;

  constructor(
    private readonly context: IntakeContext,
    expected: number,
  ) {
    this.catalog = context.catalog;
    this.batch = new BatchBuilder(expected);
  }

  get accepted(): number {
    return this.batch.length;
  }

  stamp(event: KnownEvent): Micros {
    return this.context.stamp(event.key, this.context.receivedAt);
  }

  /** Takes a sample and gives null, or gives the reason why not. */
  add(event: KnownEvent, time: Micros | null, value: number): string | null {
    return phantomReason(event) ?? this.addRecorded(event, time ?? this.stamp(event), value);
  }

  /** For what an instance's own agent recorded, which is real whatever has become of the instance since. */
  addRecorded(event: KnownEvent, time: Micros, value: number): string | null {
    if (!Number.isFinite(value)) return 'The value must be a finite number.';
    if (time > this.context.receivedAt + MAX_AHEAD) return "The time is more than 5 minutes ahead of the server's.";
    if (time < EARLIEST_TIME || !Number.isInteger(time)) return 'The time must be whole microseconds, from 1900 on.';
    this.batch.add(event.key, time, value);
    return null;
  }

  /** Resolves once the samples are committed. After a failure it can be called again. */
  commit(): Promise<void> {
    return this.context.store(this.batch.build());
  }
}
