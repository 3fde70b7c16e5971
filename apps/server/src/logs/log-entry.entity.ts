import { Column, Entity } from 'typeorm';
import type { LogEntry, LoggingType, LogStatus } from '@labwatch/contracts';
import { OwnedRecord } from '../platform/database/records';

@Entity('log_entries')
export class LogEntryEntity extends OwnedRecord {
  @Column('text')
  content!: string;

  @Column('text')
  logging_type!: LoggingType;

  @Column('text', { default: 'unread' })
  status_type!: LogStatus;
}

export const presentLogEntry = (entry: LogEntryEntity): LogEntry => ({
  public_id: entry.id,
  content: entry.content,
  logging_type: entry.logging_type,
  status_type: entry.status_type,
  created_on: entry.created_on.toISOString(),
  user_public_id: entry.user_id,
});
