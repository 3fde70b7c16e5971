import { HttpException, HttpStatus, UnprocessableEntityException } from '@nestjs/common';
import type { FieldError, Problem } from '@labwatch/contracts';
import { isDatabaseAway, postgresError } from '../database/database-errors';

const MAX_FIELD_ERRORS = 20;

interface Issue {
  message: string;
  path?: readonly unknown[];
}

export const fieldErrors = (issues: readonly Issue[]): FieldError[] =>
  issues.slice(0, MAX_FIELD_ERRORS).map(({ path = [], message }) => ({ path: path.map(String).join('.'), message }));

export const describeErrors = (errors: FieldError[]): string =>
  `${errors.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('; ')}.`;

/** A 422 that names the fields at fault. */
export const invalid = (...errors: FieldError[]): HttpException =>
  new UnprocessableEntityException({ detail: describeErrors(errors), errors } satisfies Problem);

export interface Failure extends Problem {
  status: number;
}

/** What to tell a client about an error. Status 500 means that the fault is the server's own. */
export function explain(error: unknown): Failure {
  if (error instanceof HttpException) {
    const response = error.getResponse();
    const problem = typeof response === 'object' && 'detail' in response ? (response as Problem) : null;
    return { status: error.getStatus(), ...(problem ?? { detail: error.message }) };
  }
  const { code, constraint = '', table = '' } = postgresError(error) ?? {};
  if (code === '23505') {
    const path = constraint.slice(table.length + 1).replace(/_key$/, '');
    const message = `That ${path.replaceAll('_', ' ')} is already in use`;
    return { status: HttpStatus.CONFLICT, detail: `${message}.`, errors: [{ path, message }] };
  }
  if (code === '23503')
    return { status: HttpStatus.CONFLICT, detail: 'Something that this refers to was just deleted.' };
  if (code === '53100') return { status: HttpStatus.SERVICE_UNAVAILABLE, detail: "The database's disk is full." };
  if (isDatabaseAway(error)) {
    return { status: HttpStatus.SERVICE_UNAVAILABLE, detail: 'The database is not available. Try again shortly.' };
  }
  // Fastify's own refusals: a body that is too large, malformed or of an unknown type.
  const status = (error as { statusCode?: number } | null)?.statusCode;
  if (status && status < 500) return { status, detail: (error as Error).message };
  return { status: HttpStatus.INTERNAL_SERVER_ERROR, detail: 'The server failed unexpectedly. Its log has the cause.' };
}
