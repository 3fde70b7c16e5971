import { Readable } from 'node:stream';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { PackageRef } from '@labwatch/contracts';
import { AgentHub, type AgentId } from '../agents/agent-hub';
import { notFound } from '../platform/database/records';
import { AssignmentsService } from '../plugins/assignments.service';
import { DriverCatalog } from '../plugins/driver-catalog';

const SLICE_BYTES = 2 ** 20;

/** Tells each agent which packages it needs, and hands out their tarballs. */
@Injectable()
export class DistributionService implements OnModuleInit {
  constructor(
    private readonly dataSource: DataSource,
    private readonly hub: AgentHub,
    private readonly assignments: AssignmentsService,
    private readonly drivers: DriverCatalog,
  ) {}

  onModuleInit(): void {
    this.hub.contribute(async (agentId) => ({ packages: await this.neededBy(agentId) }));
  }

  /** Read in slices, because after an upgrade every agent asks at once. */
  async tarball(sha256: string): Promise<{ length: number; stream: Readable }> {
    const [found] = await this.dataSource.query<{ length: number }[]>(
      'SELECT length(tarball) FROM plugin_packages WHERE sha256 = $1',
      [/^[0-9a-f]{64}$/.test(sha256) ? sha256 : ''],
    );
    if (!found) throw notFound('package', sha256);
    return { length: found.length, stream: Readable.from(this.slices(sha256, found.length), { objectMode: false }) };
  }

  private async *slices(sha256: string, length: number): AsyncGenerator<Buffer> {
    for (let start = 1; start <= length; start += SLICE_BYTES) {
      const [row] = await this.dataSource.query<{ slice: Buffer }[]>(
        'SELECT substr(tarball, $2, $3) AS slice FROM plugin_packages WHERE sha256 = $1',
        [sha256, start, SLICE_BYTES],
      );
      if (!row) throw new Error('The package was replaced while it was being sent.');
      yield row.slice;
    }
  }

  private async neededBy(agentId: AgentId): Promise<PackageRef[]> {
    const instances = await this.assignments.of(agentId);
    return [...new Set(instances.flatMap(({ plugin_id }) => this.drivers.packageOf(plugin_id) ?? []))];
  }
}
