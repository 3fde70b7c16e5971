import { Module } from '@nestjs/common';
import { Heartbeat } from './heartbeat';

@Module({ providers: [Heartbeat] })
export class HeartbeatModule {}
