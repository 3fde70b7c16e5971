import { Module, type DynamicModule } from '@nestjs/common';
import { AgentsModule } from './agents/agents.module';
import { AuthModule } from './auth/auth.module';
import { CommandsModule } from './commands/commands.module';
import { DashboardsModule } from './dashboards/dashboards.module';
import { EventsModule } from './events/events.module';
import { LineProtocolModule } from './line-protocol/line-protocol.module';
import { StorageModule } from './storage/storage.module';
import { RulesModule } from './rules/rules.module';
import { LogsModule } from './logs/logs.module';
import type { Config } from './platform/config/config';
import { PlatformModule } from './platform/platform.module';
import { DatapointsModule } from './datapoints/datapoints.module';
import { ExperimentsModule } from './experiments/experiments.module';
import { ExportsModule } from './exports/exports.module';
import { HeartbeatModule } from './heartbeat/heartbeat.module';
import { IngestionModule } from './ingestion/ingestion.module';
import { StreamModule } from './stream/stream.module';
import { SystemModule } from './system/system.module';
import { PackagesModule } from './packages/packages.module';
import { PluginsModule } from './plugins/plugins.module';
import { ProbesModule } from './probes/probes.module';
import { ProvisioningModule } from './provisioning/provisioning.module';
import { TokensModule } from './tokens/tokens.module';
import { UsersModule } from './users/users.module';
import { WebhooksModule } from './webhooks/webhooks.module';

@Module({
  imports: [
    AuthModule,
    UsersModule,
    TokensModule,
    EventsModule,
    DatapointsModule,
    ExperimentsModule,
    ExportsModule,
    IngestionModule,
    StreamModule,
    SystemModule,
    LineProtocolModule,
    StorageModule,
    LogsModule,
    RulesModule,
    DashboardsModule,
    PluginsModule,
    PackagesModule,
    AgentsModule,
    ProbesModule,
    CommandsModule,
    ProvisioningModule,
    WebhooksModule,
    HeartbeatModule,
  ],
})
export class AppModule {
  static with(config: Config): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.with(config)] };
  }
}
