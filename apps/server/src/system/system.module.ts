import { Module } from '@nestjs/common';
import { EventsModule } from '../events/events.module';
import { StoreModule } from '../store/store.module';
import { SystemController } from './system.controller';
import { SystemService } from './system.service';

@Module({
  imports: [EventsModule, StoreModule],
  controllers: [SystemController],
  providers: [SystemService],
})
export class SystemModule {}
