import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { BadRequestException, ConflictException, Injectable, PayloadTooLargeException } from '@nestjs/common';
import semver from 'semver';
import { DataSource, type EntityManager } from 'typeorm';
import type { Created, PluginPackage, Status } from '@labwatch/contracts';
import { bundledDrivers } from '@labwatch/drivers';
import {
  ArchiveError,
  ArchiveTooLargeError,
  driversOf,
  inspect,
  ManifestError,
  noCode,
  sha256Of,
  type Manifest,
} from '@labwatch/plugin-package';
import { LogsService } from '../logs/logs.service';
import { Config } from '../platform/config/config';
import { takeTurn } from '../platform/database/locks';
import { notFound } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { fieldErrors, invalid } from '../platform/http/problems';
import { done } from '../platform/http/replies';
import { DriverCatalog } from '../plugins/driver-catalog';
import { PluginsService } from '../plugins/plugins.service';

const BUNDLED = { id: 'bundled', name: 'labwatch' };
const LOCK = 'plugin packages';

interface StoredPackage {
  id: string;
  manifest: Manifest;
  size: number;
  installed_on: Date;
}

const idsOf = ({ labwatch }: Manifest): string[] => labwatch.drivers.map(({ id }) => id);
const titleOf = ({ name, version }: Manifest): string => `${name} ${version}`;

@Injectable()
export class PackagesService {
  constructor(
    private readonly dataSource: DataSource,
    private readonly drivers: DriverCatalog,
    private readonly plugins: PluginsService,
    private readonly logs: LogsService,
    private readonly config: Config,
  ) {}

  async list(): Promise<PluginPackage[]> {
    const { ctime } = await stat(join(this.config.packageRoot, 'package.json'));
    const bundled: PluginPackage = {
      public_id: BUNDLED.id,
      package_name: BUNDLED.name,
      version: this.config.version,
      source: 'bundled',
      plugin_ids: [...bundledDrivers.keys()],
      file_size_bytes: null,
      installed_on: ctime.toISOString(),
      removable: false,
    };
    const uploaded = (await this.stored(this.dataSource.manager)).map(
      ({ id, manifest, size, installed_on }): PluginPackage => ({
        public_id: id,
        package_name: manifest.name,
        version: manifest.version,
        source: 'uploaded',
        plugin_ids: idsOf(manifest),
        file_size_bytes: size,
        installed_on: installed_on.toISOString(),
        removable: true,
      }),
    );
    return [bundled, ...uploaded];
  }

  async install(actor: Principal, tarball: Buffer): Promise<Created> {
    const manifest = await inspect(tarball).catch(refuseTarball);
    await this.drivers.refresh();
    const { id, replaced } = await this.dataSource.transaction(async (manager) => {
      await takeTurn(manager, LOCK);
      const all = await this.stored(manager);
      const replaced = all.find((other) => other.manifest.name === manifest.name)?.manifest;
      refuseClashes(
        manifest,
        all.map((other) => other.manifest),
      );
      if (replaced) await this.checkUpgrade(manager, replaced, manifest);
      const [{ id }] = await manager.query<{ id: string }[]>(
        `INSERT INTO plugin_packages (name, manifest, sha256, tarball) VALUES ($1, $2, $3, $4)
         ON CONFLICT (name) DO UPDATE SET manifest = $2, sha256 = $3, tarball = $4, installed_on = DEFAULT RETURNING id`,
        [manifest.name, JSON.stringify(manifest), sha256Of(tarball), tarball],
      );
      for (const driver of driversOf(manifest, noCode)) await this.plugins.adopt(manager, driver);
      return { id, replaced };
    });
    await this.drivers.refresh();
    await this.plugins.announceInsert();
    const message = `Package ${titleOf(manifest)} installed${replaced ? ` in place of ${replaced.version}` : ''}.`;
    await this.logs.write(message, 'info', actor.id);
    return { ...done(message), public_id: id };
  }

  async delete(actor: Principal, id: string): Promise<Status> {
    if (id === BUNDLED.id) throw new BadRequestException('The bundled package is part of Labwatch, and stays.');
    const deleted = await this.dataSource.transaction(async (manager) => {
      await takeTurn(manager, LOCK);
      const manifest = (await this.stored(manager)).find((other) => other.id === id)?.manifest;
      if (!manifest) throw notFound('package', id);
      await this.refuseIfUsed(manager, idsOf(manifest), `${manifest.name} is in use.`);
      await manager.query('DELETE FROM plugin_packages WHERE id = $1', [id]);
      return manifest;
    });
    await this.drivers.refresh();
    const message = `Package ${titleOf(deleted)} deleted.`;
    await this.logs.write(message, 'info', actor.id);
    return done(message);
  }

  private stored(manager: EntityManager): Promise<StoredPackage[]> {
    return manager.query(
      'SELECT id, manifest, length(tarball) AS size, installed_on FROM plugin_packages ORDER BY name',
    );
  }

  private async checkUpgrade(manager: EntityManager, old: Manifest, next: Manifest): Promise<void> {
    if (!semver.gt(next.version, old.version)) {
      throw new ConflictException(`${titleOf(old)} is installed already. Only a higher version can replace it.`);
    }
    const dropped = idsOf(old).filter((id) => !idsOf(next).includes(id));
    await this.refuseIfUsed(manager, dropped, `Version ${next.version} lacks a driver that is in use.`);
  }

  private async refuseIfUsed(manager: EntityManager, pluginIds: string[], problem: string): Promise<void> {
    const users = await manager.query<{ instance_name: string }[]>(
      'SELECT instance_name FROM plugin_instances WHERE plugin_id = ANY($1) ORDER BY instance_name',
      [pluginIds],
    );
    if (users.length === 0) return;
    const names = users.map(({ instance_name }) => `"${instance_name}"`).join(', ');
    throw new ConflictException(`${problem} Delete these instances first: ${names}.`);
  }
}

function refuseTarball(error: unknown): never {
  if (error instanceof ManifestError) throw invalid(...fieldErrors(error.issues));
  if (error instanceof ArchiveTooLargeError) throw new PayloadTooLargeException(error.message);
  throw error instanceof ArchiveError ? new BadRequestException(error.message) : error;
}

function refuseClashes(manifest: Manifest, installed: Manifest[]): void {
  if (manifest.name === BUNDLED.name) throw new BadRequestException('The bundled package cannot be replaced.');
  for (const id of idsOf(manifest)) {
    if (bundledDrivers.has(id)) throw new BadRequestException(`The driver "${id}" is bundled. Choose another id.`);
    const owner = installed.find((other) => other.name !== manifest.name && idsOf(other).includes(id));
    if (owner) throw new ConflictException(`The driver "${id}" belongs to the package ${owner.name}.`);
  }
}
