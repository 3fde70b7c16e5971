// Restarts the server when its sources change, and serves the dashboard through Vite with hot reloading.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { watch } from 'rolldown';
import { createServer } from 'vite';
import bundle from '../apps/cli/rolldown.config.js';

// Vite's proxy needs the server's PORT.
if (existsSync('.env')) process.loadEnvFile();

let stopServer = async () => {};

function startServer() {
  const server = fork('bin/labwatch.js', ['serve', ...process.argv.slice(2)], { execArgv: ['--enable-source-maps'] });
  const exited = once(server, 'exit');
  stopServer = () => {
    server.kill();
    return exited;
  };
}

watch(bundle).on('event', async (event) => {
  if (event.code === 'ERROR') console.error(event.error.message);
  if (event.code !== 'BUNDLE_END') return;
  await stopServer();
  startServer();
});

const vite = await createServer({ root: 'apps/web', clearScreen: false });
await vite.listen();
console.log('The dashboard with hot reloading:');
vite.printUrls();
