import { randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { configSchemaOf, parseConfig } from '@labwatch/plugin-sdk';
import { beforeEach, describe, expect, it } from 'vitest';
import { bomb, type Changes, type Entry, tarballOf, tarOf } from '../../../apps/e2e/src/support/tarballs';
import { driversOf, inspect, ManifestError, noCode, sha256Of, unpack } from '.';

describe('unpacking', () => {
  let root: string;
  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'labwatch-unpack-'));
    return () => rmSync(root, { recursive: true });
  });
  const install = (tarball: Buffer, sha256 = sha256Of(tarball)) => unpack(tarball, sha256, join(root, 'a', 'b', 'pkg'));
  const written = () => readdirSync(root, { recursive: true });
  const holding = (...entries: Entry[]) => tarballOf('oven', { entries });

  it('writes the files into the folder, with plain modes', async () => {
    await install(holding({ path: 'package/bin/tool', mode: 0o4111, content: 'x' }));
    const folder = join(root, 'a', 'b', 'pkg');
    expect(readdirSync(join(root, 'a', 'b'))).toEqual(['pkg']);
    expect(readdirSync(folder).sort()).toEqual(['bin', 'driver.js', 'package.json']);
    expect(statSync(join(folder, 'bin', 'tool')).mode & 0o7700).toBe(0o700);
  });

  it.each<[string, () => Buffer, string]>([
    ['an entry named ../x', () => holding({ path: '../x' }), 'not a plain path'],
    ['an entry that climbs out later', () => holding({ path: 'package/a/../../../x' }), 'not a plain path'],
    ['backslashes', () => holding({ path: 'package/..\\..\\x' }), 'not a plain path'],
    ['an absolute path', () => holding({ path: join(root, 'x') }), 'not a plain path'],
    [
      'a file behind a symbolic link',
      () => holding({ path: 'package/out', type: 'SymbolicLink', linkpath: '../../..' }, { path: 'package/out/x' }),
      'only files and folders',
    ],
    ['a hard link', () => holding({ path: 'package/x', type: 'Link', linkpath: '../x' }), 'only files and folders'],
    ['a FIFO', () => holding({ path: 'package/x', type: 'FIFO' }), 'only files and folders'],
    ['a second manifest', () => holding({ path: 'package/package.json', content: '{}' }), 'twice'],
    ['a decompression bomb', bomb, 'more than 250 MB'],
    ['a bomb inside a second gzip', () => gzipSync(bomb()), 'not a whole npm tarball'],
    [
      'too many files',
      () => holding(...Array.from({ length: 20_000 }, (_, n) => ({ path: `package/${n}` }))),
      'more than 20000 files',
    ],
    ['a cut-off gzip', () => holding().subarray(0, -20), 'not a whole npm tarball'],
    ['a cut-off tar', () => gzipSync(tarOf([{ path: 'package/x', size: 9999 }])), 'not a whole npm tarball'],
    ['gzipped noise', () => gzipSync(randomBytes(4096)), 'not a whole npm tarball'],
    ['gzipped nothing', () => gzipSync(''), 'not a whole npm tarball'],
  ])('refuses %s and writes nothing', async (_case, tarball, reason) => {
    await expect(install(tarball())).rejects.toThrow(reason);
    expect(written()).toEqual([]);
  });

  it('refuses a tarball with another hash', async () => {
    await expect(install(holding(), sha256Of(tarballOf('other')))).rejects.toThrow('SHA-256');
    expect(written()).toEqual([]);
  });
});

describe('a manifest', () => {
  const valve = { id: 'valve', name: 'Valve', direction: 'output', min: 0, max: 1 };

  it.each<[string, Changes]>([
    ['labwatch: Is missing', { manifest: { labwatch: undefined } }],
    ['version: Must be a version', { manifest: { version: '1.0' } }],
    ['dependencies.left-out: Is not in the tarball', { manifest: { dependencies: { 'left-out': '1' } } }],
    ['0.main: Must be the relative path', { driver: { main: 'a/../../x.js' } }],
    ['0.main: The tarball has no gone.js', { driver: { main: './gone.js' } }],
    ['0.url', { driver: { url: 'javascript:void 0' } }],
    [
      '0.config: Is not a usable',
      { driver: { config: { type: 'object', properties: { a: { $ref: 'other.json' } } } } },
    ],
    ['"safe_value"', { driver: { channels: [{ ...valve, safe_value: 0 }] } }],
    ['cannot be set to its safe value', { driver: { channels: [{ ...valve, safeValue: 2 }] } }],
    ['repeats an id or a name', { driver: { channels: [valve, valve] } }],
  ])('is refused with "%s"', async (reason, changes) => {
    const error = await inspect(tarballOf('oven', changes)).catch((error) => error);
    expect(error).toBeInstanceOf(ManifestError);
    expect(error.message).toContain(reason);
  });

  it('gives a config with defaults, limits, titles, secrets and the common settings', async () => {
    const properties = {
      port: { type: 'integer', title: 'Port', maximum: 65535, default: 502 },
      key: { type: 'string', format: 'password' },
    };
    const manifest = await inspect(tarballOf('oven', { driver: { config: { type: 'object', properties } } }));
    const [driver] = driversOf(manifest, noCode);
    expect(parseConfig(driver, null).data).toMatchObject({ port: 502, poll_interval_ms: 1000 });
    expect(parseConfig(driver, '{"port": 70000}').success).toBe(false);
    expect(configSchemaOf(driver)).toMatchObject({
      properties: { ...properties, key: { format: 'password', writeOnly: true } },
    });
  });
});
