import { exec } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { ROOT } from '../support/paths';
import { startServer } from '../support/server';

const project = temporaryFolder();
// initdb needs a user that exists, and every Unix has "daemon".
const ordinaryUser = process.getuid?.() === 0 ? { uid: 1, gid: 1 } : undefined;

beforeAll(async () => {
  const npm = (command: string) => promisify(exec)(`npm ${command}`, { cwd: project });
  const { stdout } = await npm(`pack "${ROOT}" --ignore-scripts --silent`);
  writeFileSync(join(project, 'package.json'), '{}');
  // The lock file holds npm to versions that are in its cache. It still installs only what the package asks for.
  copyFileSync(join(ROOT, 'package-lock.json'), join(project, 'package-lock.json'));
  await npm(`install --prefix . --prefer-offline --no-audit ./${stdout.trim()}`);
  chmodSync(project, 0o755);
}, 400_000);

test('the packed release serves the dashboard, the docs and live readings as an ordinary user', async () => {
  const dataDir = temporaryFolder();
  // Root's own Node may lie in a home folder that nobody else can enter.
  const execPath = ordinaryUser ? join(project, 'node') : process.execPath;
  if (ordinaryUser) {
    chownSync(dataDir, ordinaryUser.uid, ordinaryUser.gid);
    copyFileSync(process.execPath, execPath);
  }
  const lab = await startServer({ DATA_DIR: dataDir, HOME: dataDir, DATABASE_URL: '', LOCAL_AGENT: 'true' }, [], {
    bin: join(project, 'node_modules', 'labwatch', 'bin', 'labwatch.js'),
    execPath,
    ...ordinaryUser,
  });
  expect(statSync(join(dataDir, 'postgres', 'data')).uid).toBe(statSync(dataDir).uid);

  for (const page of ['/', '/docs', '/redoc']) {
    const response = await fetch(lab.url + page);
    const scripts = [...(await response.text()).matchAll(/<script[^>]* src=["']([^"']+)/g)];
    expect(scripts, page).not.toEqual([]);
    for (const [, path] of scripts) {
      const script = await fetch(new URL(path, response.url));
      await script.arrayBuffer();
      expect(script.headers.get('content-type'), path).toContain('javascript');
    }
  }
  await expect.poll(() => lab.admin.get('/datapoints/latest')).not.toEqual([]);
  expect(await lab.stop(), lab.output()).toBe(0);
});
