import { Injectable } from '@nestjs/common';
import { DataSource, type EntityManager } from 'typeorm';

/** Small named values that all servers share, such as settings made in the dashboard. */
@Injectable()
export class StoredValues {
  constructor(private readonly dataSource: DataSource) {}

  async get<T>(name: string, manager: EntityManager = this.dataSource.manager): Promise<T | undefined> {
    const rows = await manager.query<{ value: T }[]>('SELECT value FROM stored_values WHERE name = $1', [name]);
    return rows[0]?.value;
  }

  async set(name: string, value: unknown, manager: EntityManager = this.dataSource.manager): Promise<void> {
    await manager.query(
      'INSERT INTO stored_values VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = excluded.value',
      [name, JSON.stringify(value)],
    );
  }
}
