import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { EventsModule } from '../events/events.module';
import { StoreModule } from '../store/store.module';
import { IngestionService } from './ingestion.service';
import { TelemetryGateway } from './telemetry.gateway';

@Module({
  imports: [AuthModule, EventsModule, StoreModule],
  providers: [IngestionService, TelemetryGateway],
  exports: [IngestionService],
})
export class IngestionModule {}
