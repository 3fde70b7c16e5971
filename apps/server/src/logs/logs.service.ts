import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import {
  LOG_CONTENT_LENGTH,
  type Created,
  type LogEntry,
  type LoggingType,
  type LogQuery,
  type LogUpdate,
  type Page,
  type Status,
} from '@labwatch/contracts';
import { containing, defined, findOr404, findPage, NEWEST_FIRST, updateSent } from '../platform/database/records';
import type { Queryable } from '../platform/database/postgres';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { LogEntryEntity, presentLogEntry } from './log-entry.entity';

export type NewLogEntry = Pick<LogEntry, 'content' | 'logging_type'>;

@Injectable()
export class LogsService {
  constructor(
    @InjectRepository(LogEntryEntity) private readonly entries: Repository<LogEntryEntity>,
    private readonly notices: Notices,
  ) {}

  list(query: LogQuery): Promise<Page<LogEntry>> {
    const { q, logging_type, status_type } = query;
    const where = defined({ content: containing(q), logging_type, status_type });
    return findPage(this.entries, query, { where, order: NEWEST_FIRST }, presentLogEntry);
  }

  async get(id: string): Promise<LogEntry> {
    return presentLogEntry(await findOr404(this.entries, 'log entry', id));
  }

  async write(text: string, logging_type: LoggingType, user_id: string | null = null): Promise<Created> {
    const content = [...text].slice(0, LOG_CONTENT_LENGTH).join('');
    const { id } = await this.entries.save({ content, logging_type, user_id });
    await this.notices.announce({ topic: 'logs', action: 'created', public_id: id });
    return created('Log entry', id);
  }

  /** Writes the server's own entries in the caller's transaction. */
  async writeWithin(db: Queryable, entries: NewLogEntry[]): Promise<void> {
    if (entries.length === 0) return;
    const { rows } = await db.query<{ id: string }>(
      `INSERT INTO log_entries (content, logging_type)
       SELECT left(content, $2), logging_type FROM json_to_recordset($1) AS entry (content text, logging_type text)
       RETURNING id`,
      [JSON.stringify(entries), LOG_CONTENT_LENGTH],
    );
    await this.notices.announceOnCommit(db, { topic: 'logs', action: 'created', public_id: rows[rows.length - 1].id });
  }

  async update(id: string, fields: LogUpdate): Promise<Status> {
    await findOr404(this.entries, 'log entry', id);
    await updateSent(this.entries, id, fields);
    await this.notices.announce({ topic: 'logs', action: 'updated', public_id: id });
    return done('Log entry updated.');
  }
}
