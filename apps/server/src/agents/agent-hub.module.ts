import { Module } from '@nestjs/common';
import { AgentHub } from './agent-hub';

/** Depends on no feature, so that any feature may talk to agents. */
@Module({ providers: [AgentHub], exports: [AgentHub] })
export class AgentHubModule {}
