import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { ExperimentsModule } from '../experiments/experiments.module';
import { IngestionModule } from '../ingestion/ingestion.module';
import { LogsModule } from '../logs/logs.module';
import { StoreModule } from '../store/store.module';
import { RetentionService } from './retention.service';
import { StorageController } from './storage.controller';
import { StorageService } from './storage.service';

@Module({
  imports: [EventsModule, ExperimentsModule, IngestionModule, LogsModule, StoreModule],
  controllers: [StorageController],
  providers: [RetentionService, StorageService],
})
export class StorageModule {}
