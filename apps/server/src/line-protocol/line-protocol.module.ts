import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { IngestionModule } from '../ingestion/ingestion.module';
import { LineProtocolController } from './line-protocol.controller';
import { LineProtocolService } from './line-protocol.service';
import { SourceEvents } from './source-events';

@Module({
  imports: [EventsModule, IngestionModule],
  controllers: [LineProtocolController],
  providers: [LineProtocolService, SourceEvents],
})
export class LineProtocolModule {}
