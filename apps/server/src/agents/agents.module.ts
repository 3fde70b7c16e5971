import { Module } from '@nestjs/common';
import { IngestionModule } from '../ingestion/ingestion.module';
import { LogsModule } from '../logs/logs.module';
import { PluginsModule } from '../plugins/plugins.module';
import { AgentHubModule } from './agent-hub.module';
import { AgentsGateway } from './agents.gateway';
import { AgentsService } from './agents.service';
import { LocalAgent } from './local-agent';

@Module({
  imports: [AgentHubModule, IngestionModule, LogsModule, PluginsModule],
  providers: [AgentsGateway, AgentsService, LocalAgent],
  exports: [LocalAgent],
})
export class AgentsModule {}
