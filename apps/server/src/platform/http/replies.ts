import { applyDecorators, HttpCode } from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiResponse } from '@nestjs/swagger';
import type { ZodType } from 'zod';
import type { Created, Status } from '@labwatch/contracts';

declare module 'fastify' {
  interface FastifyContextConfig {
    bodyLimit?: number;
    rawBody?: boolean;
  }
}

export const API = 'api/v1';

/** Sets a route's status and documents its reply. */
export const Returns = (schema: ZodType, status = 200): MethodDecorator =>
  applyDecorators(HttpCode(status), ApiResponse({ status, standardSchema: schema, description: 'Success' }));

/** Raises the size of the JSON body that a route takes. */
export const BodyLimit = (bytes: number): MethodDecorator => RouteConfig({ bodyLimit: bytes });

/** Leaves the body unread, whatever type it claims to have. */
export const RawBodyRoute = (): MethodDecorator => RouteConfig({ rawBody: true });

export const done = (message: string): Status => ({ status: 'success', message });

export const created = (noun: string, id: string): Created => ({ ...done(`${noun} created.`), public_id: id });
