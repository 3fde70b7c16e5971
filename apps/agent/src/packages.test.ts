import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { PackageRef } from '@labwatch/contracts';
import { sha256Of } from '@labwatch/plugin-package';
import { checkConformance } from '@labwatch/plugin-sdk';
import { beforeEach, expect, it, onTestFinished } from 'vitest';
import { tarballOf } from '../../e2e/src/support/tarballs';
import { Packages } from './packages';

let folder: string;
const served = new Map<string, Buffer>();
beforeEach(() => {
  served.clear();
  folder = mkdtempSync(join(tmpdir(), 'labwatch-packages-'));
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

function release(version: string) {
  const tarball = tarballOf('oven', { manifest: { version } });
  const ref = { name: 'labwatch-plugin-oven', version, sha256: sha256Of(tarball), plugin_ids: ['oven'] };
  return { ref, tarball, publish: (bytes = tarball) => served.set(ref.sha256, bytes) };
}

async function start() {
  const logged: string[] = [];
  const download = async (sha256: string) => served.get(sha256) ?? Promise.reject(new Error('The server is away.'));
  const packages = await Packages.open({
    folder,
    bundled: new Map(),
    download,
    log: (line) => logged.push(line),
    lingerMs: 0,
  });
  onTestFinished(() => packages.stop());
  function want(...refs: PackageRef[]) {
    packages.onChange = () => packages.want(refs);
    packages.want(refs);
  }
  return { packages, logged, want, version: () => packages.drivers.get('oven')?.version };
}

it('says why a package is missing, and tries until the right bytes arrive', async () => {
  const { packages, want, version } = await start();
  const first = release('1.0.0');
  first.publish(release('6.6.6').tarball);
  want(first.ref);
  expect(packages.isAwaited('oven')).toBe(true);
  await expect.poll(() => packages.isAwaited('oven')).toBe(false);
  await expect(packages.drivers.get('oven')!.connect!(null as never)).rejects.toThrow(/oven 1.0.0 .* SHA-256/);

  first.publish();
  await expect.poll(version).toBe('1.0.0');
  expect(await checkConformance(packages.drivers.get('oven')!, {}, 60_000)).toEqual([]);
});

it('keeps the old version, also over a restart, until the new one has arrived, and then removes it', async () => {
  const [first, second] = [release('1.0.0'), release('2.0.0')];
  first.publish();
  const before = await start();
  before.want(first.ref);
  await expect.poll(before.version).toBe('1.0.0');
  before.packages.stop();

  const { want, version, logged } = await start();
  want(second.ref);
  await expect.poll(() => logged).toEqual([expect.stringContaining('2.0.0 could not be fetched. The server is away.')]);
  expect(version()).toBe('1.0.0');
  second.publish();
  await expect.poll(version).toBe('2.0.0');
  await expect.poll(() => readdirSync(folder)).toEqual([second.ref.sha256]);
});
