import { z } from 'zod';
import { Id, ListQuery, text, Time } from './common';

export const LoggingType = z.enum(['error', 'warning', 'info']);
export type LoggingType = z.infer<typeof LoggingType>;

export const LogStatus = z.enum(['unread', 'read']);
export type LogStatus = z.infer<typeof LogStatus>;

export const LOG_CONTENT_LENGTH = 500;

const LogFields = z.object({ content: text(1, LOG_CONTENT_LENGTH), logging_type: LoggingType, status_type: LogStatus });

export const LogCreate = z
  .object({ content: LogFields.shape.content, logging_type: LoggingType.default('info') })
  .meta({ id: 'LogCreate' });
export type LogCreate = z.infer<typeof LogCreate>;

export const LogUpdate = LogFields.partial().meta({ id: 'LogUpdate' });
export type LogUpdate = z.infer<typeof LogUpdate>;

export const LogQuery = ListQuery.extend({ logging_type: LoggingType.optional(), status_type: LogStatus.optional() });
export type LogQuery = z.infer<typeof LogQuery>;

export const LogEntry = LogFields.extend({ public_id: Id, created_on: Time, user_public_id: Id.nullable() }).meta({
  id: 'LogEntry',
});
export type LogEntry = z.infer<typeof LogEntry>;
