import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { BadRequestException, StandardSchemaValidationPipe } from '@nestjs/common';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { WsAdapter } from '@nestjs/platform-ws';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ZodDefault } from 'zod';
import { z } from 'zod';
import { plainWording } from '@labwatch/contracts';
import type { Config } from '../config/config';
import { messageOf } from '../database/database-errors';
import { serveApiDocs } from './api-docs';
import { ProblemFilter } from './problem.filter';
import { fieldErrors, invalid } from './problems';
import { WebApp } from './web-app';

const BODY_LIMIT = 1024 * 1024;

function requestId({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.-]{1,100}$/.test(given) ? given : randomUUID();
}

export function createAdapter({ settings }: Config): FastifyAdapter {
  const adapter = new FastifyAdapter({
    bodyLimit: BODY_LIMIT,
    trustProxy: settings.TRUST_PROXY,
    genReqId: requestId,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 2000 },
    frameworkErrors: (_error: Error, request: FastifyRequest, reply: FastifyReply) =>
      void reply.status(400).header('x-request-id', request.id).send({ detail: 'The URL is not validly encoded.' }),
  });
  const fastify = adapter.getInstance();
  fastify.addHook('onRequest', (request, reply, next) => {
    reply.header('x-request-id', request.id);
    if (request.routeOptions.config.rawBody) request.headers['content-type'] = 'application/octet-stream';
    next();
  });
  fastify.addHook('onRoute', (route) => {
    route.bodyLimit ??= route.config?.bodyLimit;
  });
  parseBodies(fastify);
  return adapter;
}

function parseBodies(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  // Clients send this type on requests without a body too, which Fastify's own parser refuses.
  fastify.addContentTypeParser('application/json', { parseAs: 'string' }, (_, body: string, next) => {
    try {
      next(null, body === '' ? undefined : JSON.parse(body));
    } catch (error) {
      next(new BadRequestException(`The body is not valid JSON: ${messageOf(error)}.`));
    }
  });
  // Any other body is left unread, for the route to stream after the caller is known.
  fastify.addContentTypeParser('*', (_request, _payload, next) => next(null, undefined));
}

export function configureHttp(app: NestFastifyApplication, config: Config): void {
  z.config({ customError: plainWording });
  const webApp = new WebApp(config);
  const { CORS_ORIGINS } = config.settings;
  if (CORS_ORIGINS.length > 0) {
    app.enableCors({
      origin: CORS_ORIGINS.includes('*') ? '*' : CORS_ORIGINS,
      methods: ['GET', 'POST', 'PUT', 'DELETE'],
      exposedHeaders: ['content-disposition', 'retry-after', 'x-request-id'],
    });
  }
  app.useGlobalPipes(new BodyAndQueryPipe());
  app.useGlobalFilters(new ProblemFilter(webApp));
  app.useWebSocketAdapter(new WsAdapter(app));
  serveApiDocs(app, config);
  webApp.register(app);
}

class BodyAndQueryPipe extends StandardSchemaValidationPipe {
  constructor() {
    super({ exceptionFactory: (issues) => invalid(...fieldErrors(issues)) });
  }

  override async transform<T>(
    value: T,
    metadata: Parameters<StandardSchemaValidationPipe['transform']>[1],
  ): Promise<T> {
    if (
      metadata.type === 'body' &&
      value === undefined &&
      metadata.schema &&
      !(metadata.schema instanceof ZodDefault)
    ) {
      throw invalid({ path: '', message: 'The body must be JSON, sent with Content-Type: application/json' });
    }
    return super.transform(value, metadata);
  }

  /** zod copies only the keys that it knows, so this walk over every point of a batch would buy nothing. */
  protected override stripProtoKeys(): void {
    return;
  }
}
