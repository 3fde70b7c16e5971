import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AgentHubModule } from '../agents/agent-hub.module';
import { DatapointsModule } from '../datapoints/datapoints.module';
import { EventsModule } from '../events/events.module';
import { LogsModule } from '../logs/logs.module';
import { PluginsModule } from '../plugins/plugins.module';
import { CommandLog } from './command-log';
import { CommandEntity } from './command.entity';
import { CommandsController } from './commands.controller';
import { CommandsService } from './commands.service';
import { HoldsService } from './holds.service';
import { Interlocks } from './interlocks';
import { OutputMap } from './output-map';

@Module({
  imports: [
    TypeOrmModule.forFeature([CommandEntity]),
    AgentHubModule,
    DatapointsModule,
    EventsModule,
    LogsModule,
    PluginsModule,
  ],
  controllers: [CommandsController],
  providers: [CommandLog, CommandsService, HoldsService, Interlocks, OutputMap],
  exports: [Interlocks],
})
export class CommandsModule {}
