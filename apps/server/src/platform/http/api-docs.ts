import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { Problem } from '@labwatch/contracts';
import type { Config } from '../config/config';

// Redoc fetches its maker's logo from the internet unless a policy stops it.
const REDOC_POLICY = "default-src 'self'; style-src 'unsafe-inline'; img-src 'self' data:; worker-src blob:";
const REDOC_PAGE = `<!doctype html>
<html lang="en">
  <head><meta charset="utf-8"><title>Labwatch API</title><link rel="icon" href="data:,"></head>
  <body style="margin: 0"><redoc spec-url="openapi.json"></redoc><script src="redoc.js"></script></body>
</html>`;

export function serveApiDocs(app: NestFastifyApplication, config: Config): void {
  const describe = (): OpenAPIObject =>
    SwaggerModule.createDocument(
      app,
      new DocumentBuilder()
        .setTitle('Labwatch API')
        .setVersion(config.version)
        .addBearerAuth({ type: 'http', scheme: 'bearer', description: 'A login token or an API token' })
        .addGlobalResponse({ status: 'default', description: 'An error', standardSchema: Problem })
        .build(),
    );
  SwaggerModule.setup('docs', app, describe, {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Labwatch API',
    swaggerOptions: { validatorUrl: null },
  });

  app
    .getHttpAdapter()
    .getInstance()
    .get('/redoc', (_, reply) =>
      reply.type('text/html').header('content-security-policy', REDOC_POLICY).send(REDOC_PAGE),
    )
    .get('/redoc.js', (_, reply) =>
      reply.type('text/javascript').send(createReadStream(join(config.packageRoot, 'dist/redoc/redoc.standalone.js'))),
    );
}
