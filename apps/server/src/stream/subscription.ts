import type { Topic } from '@labwatch/contracts';

interface Selection {
  event_public_ids?: string[];
  topics?: Topic[];
}

/** What one reader wants: all events and no topics, until it says otherwise. */
export class Subscription {
  readonly topics = new Set<Topic>();
  /** Whether `listed` holds the wanted events, rather than the unwanted ones. */
  private narrowed = false;
  private readonly listed = new Set<string>();

  get wantsEveryEvent(): boolean {
    return !this.narrowed && this.listed.size === 0;
  }

  wants(eventId: string): boolean {
    return this.listed.has(eventId) === this.narrowed;
  }

  add({ event_public_ids, topics = [] }: Selection): void {
    for (const topic of topics) this.topics.add(topic);
    if (!event_public_ids) return;
    if (!this.narrowed) this.listed.clear();
    this.narrowed = true;
    for (const id of event_public_ids) this.listed.add(id);
  }

  remove({ event_public_ids = [], topics = [] }: Selection): void {
    for (const topic of topics) this.topics.delete(topic);
    for (const id of event_public_ids) {
      if (this.narrowed) this.listed.delete(id);
      else this.listed.add(id);
    }
  }

  get size(): number {
    return this.listed.size;
  }
}
