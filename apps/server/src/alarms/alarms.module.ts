import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventsModule } from '../events/events.module';
import { OutboxModule } from '../outbox/outbox.module';
import { AlarmLedger } from './alarm-ledger';
import { AlarmEntity } from './alarm.entity';
import { AlarmsController } from './alarms.controller';
import { AlarmsService } from './alarms.service';

@Module({
  imports: [TypeOrmModule.forFeature([AlarmEntity]), EventsModule, OutboxModule],
  controllers: [AlarmsController],
  providers: [AlarmLedger, AlarmsService],
  exports: [AlarmLedger],
})
export class AlarmsModule {}
