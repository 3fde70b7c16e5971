import { Module, type DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Background } from './background';
import { Clock } from './clock';
import { Config } from './config/config';
import { dataSourceOptions } from './database/data-source';
import { Leadership } from './database/leadership';
import { Postgres } from './database/postgres';
import { StoredValues } from './database/stored-values';
import { HealthChecks } from './health-checks';
import { Notices } from './notices/notices';
import { SecretBox } from './secrets/secret-box';

const services = [Background, Clock, HealthChecks, Leadership, Notices, Postgres, SecretBox, StoredValues];

@Module({})
export class PlatformModule {
  static with(config: Config): DynamicModule {
    return {
      module: PlatformModule,
      global: true,
      imports: [TypeOrmModule.forRoot({ ...dataSourceOptions(config.databaseUrl), autoLoadEntities: true })],
      providers: [{ provide: Config, useValue: config }, ...services],
      exports: [Config, ...services],
    };
  }
}
