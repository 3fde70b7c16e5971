import { DatabaseError } from 'pg';
import { QueryFailedError } from 'typeorm';

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** PostgreSQL's own error, whether it came through TypeORM or plain pg. */
export function postgresError(error: unknown): DatabaseError | null {
  const cause: unknown = error instanceof QueryFailedError ? error.driverError : error;
  return cause instanceof DatabaseError ? cause : null;
}

// Connection lost, out of resources, shutting down or starting, read-only, not accepting connections, deadlock.
const PASSING_STATES = /^(08|53|57P|58|25006|55000|40)/;
const NETWORK_CODES = /^(ECONN|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH)/;
// pg and TypeORM give these failures no code.
const LOST_CONNECTION =
  /Connection terminated|timeout exceeded|timeout expired|read timeout|not queryable|already released/;

/** Whether trying again later can succeed. */
export function isDatabaseAway(error: unknown): boolean {
  const state = postgresError(error)?.code;
  if (state) return PASSING_STATES.test(state);
  return (
    NETWORK_CODES.test(String((error as { code?: unknown } | null)?.code)) || LOST_CONNECTION.test(messageOf(error))
  );
}
