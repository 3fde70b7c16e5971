import { DataSource, type DataSourceOptions } from 'typeorm';
import { migrations } from '../../../../../migrations';
import { CONNECTION_OPTIONS } from './postgres';

export const dataSourceOptions = (url: string): DataSourceOptions => ({
  type: 'postgres',
  url,
  migrations,
  installExtensions: false,
  poolSize: 8,
  extra: CONNECTION_OPTIONS,
  poolErrorHandler: () => undefined,
});

/** Brings the schema up to date. Servers that start together take turns. */
export async function migrate(url: string): Promise<void> {
  const source = await new DataSource(dataSourceOptions(url)).initialize();
  try {
    await source.createQueryRunner().query(`SELECT pg_advisory_lock(hashtext('labwatch'), hashtext('migrate'))`);
    await source.runMigrations({ transaction: 'all' });
  } finally {
    await source.destroy();
  }
}
