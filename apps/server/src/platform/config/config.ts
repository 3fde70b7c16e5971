import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { version } from '../../../../../package.json';
import type { Settings } from './settings';

/** The settings, and what the start worked out from them. The class is its own injection token. */
export class Config {
  readonly version: string = version;
  /** The folder that holds package.json, bin/ and dist/. */
  readonly packageRoot: string = findPackageRoot(dirname(fileURLToPath(import.meta.url)));
  readonly embeddedDatabase: boolean;

  constructor(
    readonly settings: Settings,
    readonly databaseUrl: string,
    readonly secretKey: string,
  ) {
    this.embeddedDatabase = settings.DATABASE_URL === undefined;
  }
}

function findPackageRoot(folder: string): string {
  const parent = dirname(folder);
  return existsSync(join(folder, 'package.json')) || parent === folder ? folder : findPackageRoot(parent);
}
