import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { EventsModule } from '../events/events.module';
import { LogsModule } from '../logs/logs.module';
import { StoreModule } from '../store/store.module';
import { DiskGuard } from './disk-guard';
import { IngestionService } from './ingestion.service';
import { TelemetryGateway } from './telemetry.gateway';

@Module({
  imports: [AuthModule, EventsModule, LogsModule, StoreModule],
  providers: [DiskGuard, IngestionService, TelemetryGateway],
  exports: [DiskGuard, IngestionService],
})
export class IngestionModule {}
