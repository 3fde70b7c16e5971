import { Column, Entity } from 'typeorm';
import { formatTime, LATEST_TIME, type Experiment, type Micros, type Note } from '@labwatch/contracts';
import type { TimeRange } from '@labwatch/timeseries';
import { MicrosColumn, OwnedRecord } from '../platform/database/records';

/** A named time range. Samples do not point at it, so late data lands in it by itself. */
@Entity('experiments')
export class ExperimentEntity extends OwnedRecord {
  @Column('text')
  name!: string;

  @Column('text', { nullable: true })
  description!: string | null;

  @Column('json', { default: {} })
  metadata!: Experiment['metadata'];

  /** Null means every event. */
  @Column('uuid', { array: true, nullable: true })
  event_ids!: string[] | null;

  @MicrosColumn()
  start_time!: Micros;

  @MicrosColumn()
  stop_time!: Micros | null;
}

@Entity('experiment_notes')
export class NoteEntity extends OwnedRecord {
  @Column('uuid')
  experiment_id!: string;

  @Column('text')
  text!: string;

  @MicrosColumn()
  time!: Micros;
}

export const rangeOfExperiment = ({ start_time, stop_time }: ExperimentEntity): TimeRange => ({
  start: start_time,
  end: stop_time ?? LATEST_TIME,
});

export const presentExperiment = (experiment: ExperimentEntity): Experiment => ({
  public_id: experiment.id,
  name: experiment.name,
  description: experiment.description,
  metadata: experiment.metadata,
  event_public_ids: experiment.event_ids,
  started_on: formatTime(experiment.start_time),
  stopped_on: experiment.stop_time === null ? null : formatTime(experiment.stop_time),
  user_public_id: experiment.user_id,
});

export const presentNote = ({ id, text, time, user_id }: NoteEntity): Note => ({
  public_id: id,
  text,
  time: formatTime(time),
  user_public_id: user_id,
});
