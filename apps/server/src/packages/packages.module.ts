import { Module } from '@nestjs/common';
import { AgentHubModule } from '../agents/agent-hub.module';
import { AgentsModule } from '../agents/agents.module';
import { LogsModule } from '../logs/logs.module';
import { PluginsModule } from '../plugins/plugins.module';
import { DistributionController } from './distribution.controller';
import { DistributionService } from './distribution.service';
import { PackagesController } from './packages.controller';
import { PackagesService } from './packages.service';

@Module({
  imports: [AgentHubModule, AgentsModule, LogsModule, PluginsModule],
  controllers: [PackagesController, DistributionController],
  providers: [PackagesService, DistributionService],
})
export class PackagesModule {}
