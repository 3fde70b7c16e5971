import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Background, pause } from '../platform/background';
import { Config } from '../platform/config/config';
import { messageOf } from '../platform/database/database-errors';
import { HealthChecks, type Finding } from '../platform/health-checks';
import { sendRequest } from '../platform/outbound/http-request';

/** Calls an outside monitor while the server is well. The monitor raises its own alarm when the calls stop. */
@Injectable()
export class Heartbeat implements OnApplicationBootstrap {
  private finding: Finding = { status: 'ok', message: 'No heartbeat was due yet.' };

  constructor(
    private readonly checks: HealthChecks,
    private readonly background: Background,
    private readonly config: Config,
  ) {}

  onApplicationBootstrap(): void {
    const { HEARTBEAT_URL, HEARTBEAT_SECONDS } = this.config.settings;
    if (!HEARTBEAT_URL) return;
    this.checks.register('heartbeat', () => this.finding);
    this.background.repeat('Sending the heartbeat', async (signal) => {
      [this.finding] = await Promise.all([
        this.beat(new URL(HEARTBEAT_URL), signal),
        pause(HEARTBEAT_SECONDS * 1000, signal),
      ]);
    });
  }

  private async beat(url: URL, signal: AbortSignal): Promise<Finding> {
    // A server that runs but cannot record is as bad as a dead one.
    const failed = (await this.checks.run()).find(({ status }) => status === 'error');
    if (failed) return { status: 'warning', message: `The heartbeat is held back while ${failed.component} fails.` };
    try {
      const timeoutMs = this.config.settings.WEBHOOK_TIMEOUT_SECONDS * 1000;
      const { ok, status } = await sendRequest({ method: 'GET', url, timeoutMs, signal });
      if (ok) return { status: 'ok', message: `${url.host} takes the heartbeat.` };
      return { status: 'warning', message: `${url.host} answered the heartbeat with ${status}.` };
    } catch (error) {
      return { status: 'warning', message: `The heartbeat failed: ${messageOf(error)}` };
    }
  }
}
