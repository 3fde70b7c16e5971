import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IngestionModule } from '../ingestion/ingestion.module';
import { LogsModule } from '../logs/logs.module';
import { PluginsModule } from '../plugins/plugins.module';
import { AgentEntity } from './agent.entity';
import { AgentGrants } from './agent-grants';
import { AgentHealth } from './agent-health';
import { AgentHubModule } from './agent-hub.module';
import { AgentSamples } from './agent-samples';
import { AgentsController } from './agents.controller';
import { AgentsGateway } from './agents.gateway';
import { AgentsService } from './agents.service';
import { LocalAgent } from './local-agent';

@Module({
  imports: [TypeOrmModule.forFeature([AgentEntity]), AgentHubModule, IngestionModule, LogsModule, PluginsModule],
  controllers: [AgentsController],
  providers: [AgentGrants, AgentHealth, AgentSamples, AgentsGateway, AgentsService, LocalAgent],
  exports: [AgentsService],
})
export class AgentsModule {}
