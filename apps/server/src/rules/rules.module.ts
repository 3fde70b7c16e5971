import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AlarmsModule } from '../alarms/alarms.module';
import { CommandsModule } from '../commands/commands.module';
import { EventsModule } from '../events/events.module';
import { LogsModule } from '../logs/logs.module';
import { StoreModule } from '../store/store.module';
import { PreviewService } from './preview.service';
import { RuleActions } from './rule-actions';
import { RuleEngine } from './rule-engine';
import { RuleEntity } from './rule.entity';
import { RulesController } from './rules.controller';
import { RulesService } from './rules.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([RuleEntity]),
    AlarmsModule,
    CommandsModule,
    EventsModule,
    LogsModule,
    StoreModule,
  ],
  controllers: [RulesController],
  providers: [PreviewService, RuleActions, RuleEngine, RulesService],
})
export class RulesModule {}
