import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Config } from '../config/config';

/** Serves the built dashboard. It routes in the browser, so every unknown page gets its index.html. */
export class WebApp {
  private readonly root: string;
  private readonly basePath: string;

  constructor(config: Config) {
    const { PUBLIC_URL } = config.settings;
    this.root = join(config.packageRoot, 'dist/web');
    this.basePath = (PUBLIC_URL ? new URL(PUBLIC_URL).pathname : '').replace(/\/?$/, '/');
  }

  register(app: NestFastifyApplication): void {
    app
      .getHttpAdapter()
      .getInstance()
      .get('/', (_, reply) => this.sendIndex(reply));
    app.useStaticAssets({
      root: this.root,
      index: false,
      preCompressed: true,
      allowedPath: (path) => !path.includes('index.html'),
      maxAge: '7d',
    });
  }

  /** Gives false for a request that is not a browser's for a page. */
  servePage(request: FastifyRequest, reply: FastifyReply): boolean {
    const wantsPage = request.method === 'GET' && request.headers.accept?.includes('text/html');
    if (!wantsPage || /^\/(api|ws|assets)\//.test(request.url)) return false;
    this.sendIndex(reply);
    return true;
  }

  private sendIndex(reply: FastifyReply): void {
    const page = readFileSync(join(this.root, 'index.html'), 'utf8');
    reply
      .status(200)
      .type('text/html; charset=utf-8')
      .header('cache-control', 'no-cache')
      .send(page.replace('<base href="/"', () => `<base href="${this.basePath}"`));
  }
}
