import { Module } from '@nestjs/common';
import { DatapointsModule } from '../datapoints/datapoints.module';
import { IngestionModule } from '../ingestion/ingestion.module';
import { LogsModule } from '../logs/logs.module';
import { PluginsModule } from '../plugins/plugins.module';
import { AgentHubModule } from './agent-hub.module';
import { AgentsGateway } from './agents.gateway';
import { AgentsService } from './agents.service';
import { LocalAgent } from './local-agent';
import { OutputCommander } from './output-commander';

@Module({
  imports: [AgentHubModule, DatapointsModule, IngestionModule, LogsModule, PluginsModule],
  providers: [AgentsGateway, AgentsService, LocalAgent, OutputCommander],
  exports: [LocalAgent],
})
export class AgentsModule {}
