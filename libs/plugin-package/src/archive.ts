import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createGunzip } from 'node:zlib';
import type { ReadEntry } from 'tar';
import { driverIssues } from './drivers';
import { type Manifest, ManifestError, type ManifestIssue, parseManifest } from './manifest';

const MAX_UNPACKED_BYTES = 250 * 2 ** 20;
const MAX_ENTRIES = 20_000;
const MAX_MANIFEST_BYTES = 2 ** 20;
const ROOT = 'package';

/** A file that is not an npm tarball, or not a harmless one. */
export class ArchiveError extends Error {}

export class ArchiveTooLargeError extends ArchiveError {}

const notATarball = (): Error => new ArchiveError('The file is not a whole npm tarball. Make one with `npm pack`.');
const tooLarge = (limit: string): Error => new ArchiveTooLargeError(`The package unpacks to more than ${limit}.`);

export const sha256Of = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** Checks a whole tarball and gives its manifest. Nothing is written and nothing is run. */
export async function inspect(tarball: Uint8Array): Promise<Manifest> {
  const { files, packageJson } = await scan(tarball);
  if (packageJson === undefined) throw new ManifestError([{ path: [], message: 'The tarball has no package.json' }]);
  const manifest = parseManifest(packageJson);
  const issues = [...driverIssues(manifest), ...missingFiles(manifest, files)];
  if (issues.length > 0) throw new ManifestError(issues);
  return manifest;
}

/** Unpacks a tarball that has this hash and passes `inspect`. Even after a power cut, `folder` is whole or absent. */
export async function unpack(tarball: Uint8Array, sha256: string, folder: string): Promise<void> {
  if (sha256Of(tarball) !== sha256) throw new ArchiveError('The file does not have the SHA-256 that was announced.');
  await inspect(tarball);
  const { extract } = await import('tar');
  const staging = `${folder}.partial`;
  try {
    await rm(staging, { recursive: true, force: true });
    await mkdir(staging, { recursive: true });
    const file = join(staging, 'package.tgz');
    await writeFile(file, tarball);
    await extract({ file, cwd: staging, strict: true, preserveOwner: false, filter: keepPlainMode });
    await syncFiles(join(staging, ROOT));
    await rename(join(staging, ROOT), folder);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Whatever mode an entry asks for, the agent can read and remove it, and it is never setuid. */
function keepPlainMode(_path: string, entry: { mode?: number }): boolean {
  entry.mode = ((entry.mode ?? 0) & 0o755) | 0o600;
  return true;
}

async function syncFiles(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = await open(join(entry.parentPath, entry.name), 'r+');
    await file.sync().finally(() => file.close());
  }
}

function* missingFiles({ labwatch, dependencies }: Manifest, files: Set<string>): Generator<ManifestIssue> {
  for (const [index, { main }] of labwatch.drivers.entries()) {
    if (!files.has(main)) yield { path: ['labwatch', 'drivers', index, 'main'], message: `The tarball has no ${main}` };
  }
  for (const name of Object.keys(dependencies)) {
    if (files.has(`node_modules/${name}/package.json`)) continue;
    const message = 'Is not in the tarball. Add it with `npm install --save-bundle`, and pack again';
    yield { path: ['dependencies', name], message };
  }
}

async function scan(tarball: Uint8Array): Promise<{ files: Set<string>; packageJson?: string }> {
  // Loaded on demand, so that an agent without packages does not carry it.
  const { Parser } = await import('tar');
  const files = new Set<string>();
  const manifestParts: Buffer[] = [];
  let entries = 0;
  let failure: unknown;

  function take(entry: ReadEntry): void {
    if (++entries > MAX_ENTRIES) throw tooLarge(`${MAX_ENTRIES} files`);
    const path = pathInPackage(entry);
    if (entry.type === 'Directory') return;
    if (files.has(path)) throw new ArchiveError(`The tarball holds ${JSON.stringify(entry.path)} twice.`);
    files.add(path);
    if (path !== 'package.json') return;
    if (entry.size > MAX_MANIFEST_BYTES) {
      throw new ManifestError([{ path: [], message: 'The package.json is larger than 1 MB' }]);
    }
    entry.on('data', (part) => manifestParts.push(part));
  }

  const parser = new Parser({ strict: true, brotli: false, zstd: false });
  parser.on('error', () => (failure ??= notATarball()));
  parser.on('ignoredEntry', () => (failure ??= notATarball()));
  parser.on('entry', (entry: ReadEntry) => {
    try {
      take(entry);
    } catch (error) {
      failure ??= error;
    }
    entry.resume();
  });
  for await (const chunk of inflate(tarball)) {
    parser.write(chunk);
    if (failure) break;
  }
  if (!failure) {
    const ended = once(parser, 'end').catch(() => undefined);
    parser.end();
    await ended;
  }
  if (failure) throw failure as Error;
  return { files, packageJson: files.has('package.json') ? Buffer.concat(manifestParts).toString() : undefined };
}

function pathInPackage({ path, type }: ReadEntry): string {
  const shown = JSON.stringify(path.slice(0, 200));
  if (type !== 'File' && type !== 'Directory') {
    throw new ArchiveError(`The tarball may hold only files and folders, and ${shown} is of the type ${type}.`);
  }
  const [root, ...steps] = path.replace(/\/$/, '').split('/');
  const strays = steps.some((step) => ['', '.', '..'].includes(step) || /[\\\0]/.test(step));
  if (root !== ROOT || strays || (type === 'File' && steps.length === 0)) {
    throw new ArchiveError(
      `The tarball's entry ${shown} is not a plain path in "${ROOT}/". Make it with \`npm pack\`.`,
    );
  }
  return steps.join('/');
}

/** Counts what comes out, since a header may lie about sizes. */
async function* inflate(tarball: Uint8Array): AsyncGenerator<Buffer> {
  let total = 0;
  try {
    for await (const chunk of createGunzip({ chunkSize: 2 ** 18 }).end(tarball) as AsyncIterable<Buffer>) {
      // The parser would inflate a second layer of gzip by itself, uncounted.
      if (total === 0 && chunk[0] === 0x1f) throw notATarball();
      total += chunk.length;
      if (total > MAX_UNPACKED_BYTES) throw tooLarge(`${MAX_UNPACKED_BYTES / 2 ** 20} MB`);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof ArchiveError ? error : notATarball();
  }
}
