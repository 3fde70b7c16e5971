import { Catch, Logger, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { messageOf } from '../database/database-errors';
import { explain } from './problems';
import type { WebApp } from './web-app';

const RETRY_AFTER_SECONDS = 2;

@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger('Http');

  constructor(private readonly webApp: WebApp) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<FastifyRequest>();
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { status, ...problem } = explain(error);
    if (status === 404 && this.webApp.servePage(request, reply)) return;
    if (status === 500) {
      const route = `${request.method} ${request.routeOptions.url}`;
      this.logger.error(`${route} failed in request ${request.id}: ${messageOf(error)}`, (error as Error).stack);
    }
    if (status === 503 || status === 429) reply.header('retry-after', RETRY_AFTER_SECONDS);
    if (status === 401) reply.header('www-authenticate', 'Bearer');
    // The query may hold a token, and Nest's own 404 would repeat it.
    if (request.is404) problem.detail = `There is no route ${request.method} ${request.url.split('?')[0]}.`;
    reply.removeHeader('content-disposition').status(status).type('application/json').send(problem);
  }
}
