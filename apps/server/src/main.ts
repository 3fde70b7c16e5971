import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Config } from './platform/config/config';
import { loadSettings, type Settings } from './platform/config/settings';
import { EmbeddedPostgres } from './platform/embedded-postgres/embedded-postgres';
import { StartupError } from './platform/startup-error';
import { claimDataFolder } from './platform/startup/data-folder';
import { keptSecret } from './platform/startup/kept-secret';
import { checkOutsideDatabase } from './platform/startup/outside-database';
import { checkPort } from './platform/startup/ports';

interface Closable {
  close(): Promise<void>;
}

const SHUTDOWN_LIMIT_MS = 30_000;

/** Runs the server until it is asked to stop, then ends the process. */
export async function serve(options: { demo: boolean }): Promise<void> {
  // V8 counts request buffers against a limit just above the small heap, and would collect it several times a second.
  setFlagsFromString('--heap-growing-percent=150');
  const opened: Closable[] = [];
  try {
    const greeting = await start(options, opened);
    const stopRequest = stopRequested();
    console.log(greeting);
    await stopRequest;
  } catch (error) {
    console.error(error instanceof StartupError ? error.message : error);
    process.exitCode = 1;
  }

  // Whatever was acknowledged is committed, so cutting a stuck shutdown short loses nothing.
  setTimeout(() => process.exit(1), SHUTDOWN_LIMIT_MS);
  for (const part of opened.reverse()) await part.close();
  process.exit();
}

/** Adds each part to `opened` as it comes up, and gives what the user needs to know to sign in. */
async function start(options: { demo: boolean }, opened: Closable[]): Promise<string> {
  const settings = loadSettings();
  await checkPort(settings.HOST, settings.PORT);
  opened.push(await claimDataFolder(settings.DATA_DIR));
  const secretKey = settings.SECRET_KEY ?? (await keptSecret(join(settings.DATA_DIR, 'secret-key')));
  const databaseUrl = await openDatabase(settings, opened);

  // Loaded last, so that a start that cannot work says so at once.
  const { startApp } = await import('./app');
  const app = await startApp(new Config(settings, databaseUrl, secretKey), options);
  opened.push(app);

  const lines = [`Labwatch is running at ${app.url}`, `  Data folder: ${settings.DATA_DIR}`];
  if (app.firstAdmin) lines.push(`  Sign in as:  ${app.firstAdmin.email}`);
  if (app.firstAdmin?.password)
    lines.push(`  Password:    ${app.firstAdmin.password}`, 'The password is shown only once.');
  return lines.join('\n');
}

async function openDatabase(settings: Settings, opened: Closable[]): Promise<string> {
  if (settings.DATABASE_URL) {
    await checkOutsideDatabase(settings.DATABASE_URL);
    return settings.DATABASE_URL;
  }
  const postgres = await EmbeddedPostgres.start(settings.DATA_DIR, { binDir: settings.POSTGRES_BIN_DIR });
  opened.push(postgres);
  return postgres.url;
}

/** Later signals are ignored, as Ctrl-C under npm arrives twice. A parent that forked this process ends it by leaving. */
function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const event of ['SIGINT', 'SIGTERM', 'disconnect']) process.on(event, () => resolve());
    if (process.send && !process.connected) resolve();
  });
}
