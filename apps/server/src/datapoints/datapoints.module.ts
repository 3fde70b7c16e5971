import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { ExperimentsModule } from '../experiments/experiments.module';
import { IngestionModule } from '../ingestion/ingestion.module';
import { StoreModule } from '../store/store.module';
import { DatapointsController } from './datapoints.controller';
import { DatapointsService } from './datapoints.service';
import { HistoryService } from './history.service';

@Module({
  imports: [EventsModule, ExperimentsModule, IngestionModule, StoreModule],
  controllers: [DatapointsController],
  providers: [DatapointsService, HistoryService],
  exports: [DatapointsService, HistoryService],
})
export class DatapointsModule {}
