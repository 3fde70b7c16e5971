import { statfs } from 'node:fs/promises';
import { Injectable, Logger, ServiceUnavailableException, type OnModuleInit } from '@nestjs/common';
import type { Storage } from '@labwatch/contracts';
import { LogsService } from '../logs/logs.service';
import { Background } from '../platform/background';
import { Config } from '../platform/config/config';
import { HealthChecks, type Finding } from '../platform/health-checks';

const MEGABYTE = 1024 * 1024;
const CHECK_MS = 2000;
const WARNING_FACTOR = 4;

/** Stops new samples while there is still room for PostgreSQL to read, delete and vacuum. */
@Injectable()
export class DiskGuard implements OnModuleInit {
  space: Storage['disk'] = null;
  private readonly logger = new Logger('DiskGuard');
  private finding: Finding = { status: 'ok', message: 'Not measured yet.' };
  private reported: Finding['status'] = 'ok';

  constructor(
    private readonly config: Config,
    private readonly background: Background,
    private readonly checks: HealthChecks,
    private readonly logs: LogsService,
  ) {}

  async onModuleInit(): Promise<void> {
    this.checks.register('disk', () => this.finding);
    await this.measure();
    this.background.every(CHECK_MS, 'Watching the disk', async () => {
      await this.measure();
      await this.reportChange();
    });
  }

  requireRoom(): void {
    if (this.finding.status === 'error') throw new ServiceUnavailableException(this.finding.message);
  }

  private async measure(): Promise<void> {
    const { DATA_DIR, DISK_MIN_FREE_MB } = this.config.settings;
    const { bavail, blocks, bsize } = await statfs(DATA_DIR);
    this.space = { free_bytes: bavail * bsize, total_bytes: blocks * bsize };
    this.finding = judge(Math.floor(this.space.free_bytes / MEGABYTE), DISK_MIN_FREE_MB);
  }

  private async reportChange(): Promise<void> {
    const { status, message } = this.finding;
    if (status === this.reported) return;
    this.reported = status;
    this.logger.warn(message);
    await this.logs.write(message, status === 'ok' ? 'info' : status);
  }
}

function judge(freeMb: number, minimumMb: number): Finding {
  const advice = 'Free some space, delete channels or set a retention.';
  if (freeMb < minimumMb) {
    return { status: 'error', message: `The disk has only ${freeMb} MB free, so new samples are refused. ${advice}` };
  }
  if (freeMb < WARNING_FACTOR * minimumMb) {
    return {
      status: 'warning',
      message: `The disk has ${freeMb} MB free, and samples are refused below ${minimumMb} MB. ${advice}`,
    };
  }
  return { status: 'ok', message: `The disk has ${(freeMb / 1024).toFixed(1)} GB free.` };
}
