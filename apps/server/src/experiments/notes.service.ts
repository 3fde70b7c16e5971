import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Created, Note, NoteCreate, Status } from '@labwatch/contracts';
import { Clock } from '../platform/clock';
import { findOr404 } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { created, done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { NoteEntity, presentNote } from './experiment.entity';
import { ExperimentsService } from './experiments.service';

@Injectable()
export class NotesService {
  constructor(
    @InjectRepository(NoteEntity) private readonly notes: Repository<NoteEntity>,
    private readonly experiments: ExperimentsService,
    private readonly notices: Notices,
    private readonly clock: Clock,
  ) {}

  async list(experiment_id: string): Promise<Note[]> {
    await this.experiments.find(experiment_id);
    return (await this.notes.find({ where: { experiment_id }, order: { time: 'ASC', id: 'ASC' } })).map(presentNote);
  }

  async create(
    actor: Principal,
    experiment_id: string,
    { text, time = this.clock.now() }: NoteCreate,
  ): Promise<Created> {
    await this.experiments.find(experiment_id);
    const { id } = await this.notes.save({ experiment_id, text, time, user_id: actor.id });
    await this.announce(experiment_id);
    return created('Note', id);
  }

  async delete(experiment_id: string, id: string): Promise<Status> {
    await this.experiments.find(experiment_id);
    await findOr404(this.notes, 'note', id, { experiment_id });
    await this.notes.delete(id);
    await this.announce(experiment_id);
    return done('Note deleted.');
  }

  private announce(public_id: string): Promise<void> {
    return this.notices.announce({ topic: 'experiments', action: 'noted', public_id });
  }
}
