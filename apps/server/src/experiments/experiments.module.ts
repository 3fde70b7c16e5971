import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventsModule } from '../events/events.module';
import { LogsModule } from '../logs/logs.module';
import { OutboxModule } from '../outbox/outbox.module';
import { StoreModule } from '../store/store.module';
import { ExperimentTimeline } from './experiment-timeline';
import { ExperimentEntity, NoteEntity } from './experiment.entity';
import { ExperimentsController } from './experiments.controller';
import { ExperimentsService } from './experiments.service';
import { NotesService } from './notes.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([ExperimentEntity, NoteEntity]),
    EventsModule,
    LogsModule,
    OutboxModule,
    StoreModule,
  ],
  controllers: [ExperimentsController],
  providers: [ExperimentsService, ExperimentTimeline, NotesService],
  exports: [ExperimentsService, ExperimentTimeline],
})
export class ExperimentsModule {}
