// Runs a command against a throwaway server and exits as the command does.
// In its arguments, {url}, {email} and {password} stand for the server's address and its admin.
import { fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
await once(probe.close(), 'close');

const values = { url: `http://127.0.0.1:${port}`, email: 'admin@labwatch.local', password: randomUUID() };
const dataDir = mkdtempSync(join(tmpdir(), 'labwatch-'));
const server = fork(join(import.meta.dirname, '..', 'bin', 'labwatch.js'), ['serve'], {
  cwd: dataDir,
  env: { PATH: process.env.PATH, PORT: port, DATA_DIR: dataDir, INITIAL_ADMIN_PASSWORD: values.password },
  stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
});
const stopped = once(server, 'exit');
server.stdout.pipe(process.stderr);

try {
  await new Promise((resolve, reject) => {
    server.stdout.on('data', (text) => text.includes('Labwatch is running at') && resolve());
    server.once('exit', () => reject(new Error('The server did not start')));
  });
  const [program, ...args] = process.argv
    .slice(2)
    .map((arg) => arg.replace(/{(\w+)}/g, (all, key) => values[key] ?? all));
  const [code] = await once(spawn(program, args, { stdio: 'inherit' }), 'exit');
  process.exitCode = code ?? 1;
} finally {
  server.kill();
  await stopped;
  rmSync(dataDir, { recursive: true, force: true });
}
