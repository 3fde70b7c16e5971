// Restarts the server when its sources change, and serves the dashboard through Vite with hot reloading.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { watch } from 'rolldown';
import { createServer } from 'vite';
import bundle from '../apps/cli/rolldown.config.js';

const settings = { ...(existsSync('.env') && parseEnv(readFileSync('.env', 'utf8'))), ...process.env };
const backend = { target: `http://127.0.0.1:${settings.PORT || 8000}`, ws: true };
const SERVER_ROUTES = '^/(api|ws|health|metrics|docs|redoc|openapi\\.json)($|[/?])';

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

const vite = await createServer({
  root: 'apps/web',
  clearScreen: false,
  server: { proxy: { [SERVER_ROUTES]: backend } },
});
await vite.listen();
console.log('The dashboard with hot reloading:');
vite.printUrls();
