import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { LocalAgent } from './agents/local-agent';
import { AppModule } from './app.module';
import type { Config } from './platform/config/config';
import { migrate } from './platform/database/data-source';
import { configureHttp, createAdapter } from './platform/http/http-server';
import { JsonLogger } from './platform/logger';
import { ProvisioningService } from './provisioning/provisioning.service';
import { FirstAdmin, type AdminLogin } from './users/first-admin';

export interface RunningApp {
  url: string;
  firstAdmin: AdminLogin | null;
  close(): Promise<void>;
}

/** Where this machine reaches a server that listens on `host`. */
function localUrl(host: string, port: number): string {
  const address = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}

export async function startApp(config: Config, options: { demo: boolean }): Promise<RunningApp> {
  const { HOST, PORT, PUBLIC_URL, LOG_LEVEL } = config.settings;
  await migrate(config.databaseUrl);
  const app = await NestFactory.create<NestFastifyApplication>(AppModule.with(config), createAdapter(config), {
    logger: new JsonLogger(LOG_LEVEL),
    abortOnError: false,
    bodyParser: false,
    forceCloseConnections: true,
  });
  try {
    configureHttp(app, config);
    await app.get(ProvisioningService).atStart(options);
    await app.listen(PORT, HOST);
    const url = localUrl(HOST, PORT);
    app.get(LocalAgent).start(url);
    // Last, because a start that failed after this would never show the generated password.
    const firstAdmin = await app.get(FirstAdmin).createIfNoUser();
    return { url: PUBLIC_URL, firstAdmin, close: () => app.close() };
  } catch (error) {
    await app.close();
    throw error;
  }
}
