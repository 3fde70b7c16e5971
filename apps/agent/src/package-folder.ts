import { readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { codeIn, driversOf, parseManifest, unpack } from '@labwatch/plugin-package';
import type { Driver } from '@labwatch/plugin-sdk';

export interface Installed {
  name: string;
  drivers: Driver[];
}

/** The packages on an agent's disk, each in a folder named for its tarball's SHA-256. */
export class PackageFolder {
  constructor(private readonly root: string) {}

  /** Removes whatever is not a whole package, so that it is fetched again. Runs none of their code. */
  async readAll(): Promise<Map<string, Installed>> {
    const found = new Map<string, Installed>();
    for (const name of await readdir(this.root).catch(() => [])) {
      const installed = /^[0-9a-f]{64}$/.test(name) && (await this.read(name).catch(() => undefined));
      if (installed) found.set(name, installed);
      else await rm(join(this.root, name), { recursive: true, force: true }).catch(() => undefined);
    }
    return found;
  }

  private async read(sha256: string): Promise<Installed> {
    const folder = join(this.root, sha256);
    const manifest = parseManifest(await readFile(join(folder, 'package.json'), 'utf8'));
    return { name: manifest.name, drivers: driversOf(manifest, codeIn(folder)) };
  }

  async add(sha256: string, tarball: Uint8Array): Promise<Installed> {
    await unpack(tarball, sha256, join(this.root, sha256));
    return this.read(sha256);
  }

  /** By way of another name, so that half a package is never taken for a whole one. */
  async remove(sha256: string): Promise<void> {
    const doomed = join(this.root, `${sha256}.old`);
    await rename(join(this.root, sha256), doomed);
    await rm(doomed, { recursive: true, force: true });
  }
}
