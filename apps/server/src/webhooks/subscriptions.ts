import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { WebhookEventType } from '@labwatch/contracts';
import { Background } from '../platform/background';
import { Postgres } from '../platform/database/postgres';
import { Notices } from '../platform/notices/notices';
import { Wakeup } from '../platform/wakeup';

const REFRESH_MS = 10_000;

/** The event types that an enabled webhook wants. It answers at once, and also while the database is away. */
@Injectable()
export class Subscriptions implements OnModuleInit {
  private readonly wakeup = new Wakeup();
  private readonly listeners: (() => void)[] = [];
  private types = new Set<WebhookEventType>();
  private refreshing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly postgres: Postgres,
    private readonly notices: Notices,
    private readonly background: Background,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.refresh();
    this.notices.onChange('webhooks', this.wakeup.wake);
    this.background.repeat('Following the webhooks', async (signal) => {
      await this.wakeup.wait(REFRESH_MS, signal);
      if (!signal.aborted) await this.refresh();
    });
  }

  get isEmpty(): boolean {
    return this.types.size === 0;
  }

  has(type: WebhookEventType): boolean {
    return this.types.has(type);
  }

  onRefresh(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Call it after a change to the webhooks has been committed. */
  async changed(): Promise<void> {
    await this.notices.changed('webhooks');
    // The loop tries again, and the change must not be reported as failed.
    await this.refresh().catch(() => undefined);
  }

  /** Loads take turns, so that an older answer never replaces a newer one. */
  private refresh(): Promise<void> {
    const loaded = this.refreshing.then(async () => {
      const { rows } = await this.postgres.pool.query<{ type: WebhookEventType }>(
        'SELECT DISTINCT unnest(events) AS type FROM webhooks WHERE enabled',
      );
      this.types = new Set(rows.map(({ type }) => type));
      for (const listener of this.listeners) listener();
    });
    this.refreshing = loaded.catch(() => undefined);
    return loaded;
  }
}
