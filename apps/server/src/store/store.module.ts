import { Module } from '@nestjs/common';
import { Compactor } from './compactor';
import { GroupCommit } from './group-commit';
import { IngestLog } from './ingest-log';
import { SampleStore } from './sample-store';

@Module({
  providers: [Compactor, GroupCommit, IngestLog, SampleStore],
  exports: [Compactor, IngestLog, SampleStore],
})
export class StoreModule {}
