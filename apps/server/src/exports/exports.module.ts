import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { ExperimentsModule } from '../experiments/experiments.module';
import { StoreModule } from '../store/store.module';
import { ExportsController } from './exports.controller';
import { ExportsService } from './exports.service';

@Module({
  imports: [EventsModule, ExperimentsModule, StoreModule],
  controllers: [ExportsController],
  providers: [ExportsService],
})
export class ExportsModule {}
