import { Injectable } from '@nestjs/common';
import type { Client } from 'pg';
import { Background, pause } from '../background';
import { Postgres } from './postgres';

const ELECTION_MS = 1000;

/**
 * Gives a duty to one server at a time: whichever holds the duty's advisory lock.
 * The duty must write through the connection that it is given. That connection holds the lock,
 * so a server that has lost the lock can no longer commit.
 */
@Injectable()
export class Leadership {
  constructor(
    private readonly postgres: Postgres,
    private readonly background: Background,
  ) {}

  /** `term` runs until its signal ends it, and must load its state afresh: another server may have led meanwhile. */
  lead(duty: string, term: (client: Client, signal: AbortSignal) => Promise<void>): void {
    this.background.repeat(duty, (stop) =>
      this.postgres.withSession(async (client, signal) => {
        while (!signal.aborted) {
          const { rows } = await client.query<{ won: boolean }>(
            `SELECT pg_try_advisory_lock(hashtext('labwatch'), hashtext($1)) AS won`,
            [duty],
          );
          if (rows[0].won) return term(client, signal);
          await pause(ELECTION_MS, signal);
        }
      }, stop),
    );
  }
}
