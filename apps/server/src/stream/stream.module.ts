import { Module } from '@nestjs/common';
import { AuthModule } from '../auth/auth.module';
import { DatapointsModule } from '../datapoints/datapoints.module';
import { EventsModule } from '../events/events.module';
import { ExperimentsModule } from '../experiments/experiments.module';
import { StoreModule } from '../store/store.module';
import { LiveFeed } from './live-feed';
import { StreamGateway } from './stream.gateway';

@Module({
  imports: [AuthModule, DatapointsModule, EventsModule, ExperimentsModule, StoreModule],
  providers: [LiveFeed, StreamGateway],
})
export class StreamModule {}
