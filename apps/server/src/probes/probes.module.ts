import { Module } from '@nestjs/common';
import { AgentHubModule } from '../agents/agent-hub.module';
import { PluginsModule } from '../plugins/plugins.module';
import { ProbesController } from './probes.controller';
import { ProbesService } from './probes.service';

@Module({ imports: [AgentHubModule, PluginsModule], controllers: [ProbesController], providers: [ProbesService] })
export class ProbesModule {}
