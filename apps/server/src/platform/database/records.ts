import { NotFoundException } from '@nestjs/common';
import {
  Column,
  CreateDateColumn,
  ILike,
  In,
  PrimaryGeneratedColumn,
  type FindManyOptions,
  type FindOperator,
  type FindOptionsWhere,
  type Repository,
} from 'typeorm';
import type { Page, PageQuery } from '@labwatch/contracts';

/** What every stored thing has. Its `id` is the API's `public_id`. Properties are named as their columns. */
export abstract class StoredRecord {
  @PrimaryGeneratedColumn('uuid')
  id!: string;

  @CreateDateColumn({ type: 'timestamptz' })
  created_on!: Date;
}

export abstract class OwnedRecord extends StoredRecord {
  /** Null for what the server made, and after the user is deleted. */
  @Column('uuid', { nullable: true })
  user_id!: string | null;
}

/** A time in microseconds, which a Date would cut short. */
export const MicrosColumn = (): PropertyDecorator =>
  Column('bigint', {
    nullable: true,
    transformer: { to: (time: unknown) => time, from: (text: string | null) => (text === null ? null : Number(text)) },
  });

export const OLDEST_FIRST = { created_on: 'ASC', id: 'ASC' } as const;
export const NEWEST_FIRST = { created_on: 'DESC', id: 'DESC' } as const;

export const isUuid = (id: string): boolean => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id);

export const notFound = (noun: string, id: string): NotFoundException =>
  new NotFoundException(`No ${noun} has the id ${JSON.stringify(id)}.`);

export async function findOr404<T extends StoredRecord>(
  repository: Repository<T>,
  noun: string,
  id: string,
  where: FindOptionsWhere<T> = {},
): Promise<T> {
  const found = isUuid(id) ? await repository.findOneBy({ ...where, id }) : null;
  if (!found) throw notFound(noun, id);
  return found;
}

/** Leaves out what is undefined, which TypeORM refuses in a filter. */
export const defined = <T extends object>(fields: T): T =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;

/** Writes only the fields that were sent, so that two changes to different fields do not undo each other. */
export async function updateSent<T extends StoredRecord>(
  repository: Repository<T>,
  id: string,
  fields: Partial<T>,
): Promise<void> {
  const sent = defined(fields);
  if (Object.keys(sent).length > 0) await repository.update(id, sent as Parameters<Repository<T>['update']>[1]);
}

/** A malformed id matches nothing, where PostgreSQL would refuse it. */
export const matchingId = (id: string | undefined): FindOperator<string> | undefined =>
  id === undefined ? undefined : In([id].filter(isUuid));

export const containing = (text: string | undefined): FindOperator<string> | undefined =>
  text ? ILike(`%${text.replace(/[\\%_]/g, '\\$&')}%`) : undefined;

export async function findPage<T extends StoredRecord, Item>(
  repository: Repository<T>,
  { page, page_size }: PageQuery,
  options: FindManyOptions<T>,
  present: (record: T) => Item,
): Promise<Page<Item>> {
  const [records, total] = await repository.findAndCount({ ...options, skip: (page - 1) * page_size, take: page_size });
  return { page, page_size, total, data: records.map(present) };
}
